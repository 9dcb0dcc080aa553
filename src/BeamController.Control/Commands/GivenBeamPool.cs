using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// Lends the room for users' own weights and words, so that such commands allocate nothing. Any thread may use it.
/// </summary>
/// <remarks>
/// A command gives its room back with its result, unless its beam has gone live. That one is needed for as long as the
/// beam may have to be sent again, so it is kept until the next of its kind takes its place.
/// </remarks>
internal sealed class GivenBeamPool
{
    // One beam may be live, one on its way, one waiting and one being read. Only timed commands need more.
    private const int MostSpare = 4;

    private readonly Lock _gate = new();
    private readonly Stack<GivenBeam> _spare = new(MostSpare);
    private GivenBeam? _live;

    public GivenBeam Rent()
    {
        lock (_gate)
            return _spare.TryPop(out var beam) ? beam : new GivenBeam();
    }

    public void Return(GivenBeam? beam)
    {
        if (beam is null)
            return;

        lock (_gate)
        {
            if (beam == _live || _spare.Count == MostSpare)
                return;

            beam.Clear();
            _spare.Push(beam);
        }
    }

    public void KeepAsLive(GivenBeam beam)
    {
        GivenBeam? replaced;
        lock (_gate)
        {
            replaced = _live;
            _live = beam;
        }

        Return(replaced);
    }
}
