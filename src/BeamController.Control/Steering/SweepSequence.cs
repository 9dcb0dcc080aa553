using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The points of a sweep that were allowed at one pose, as beams for a front end to form by itself.</summary>
internal sealed class SweepSequence : IBeamSequence
{
    private readonly SteeringTables _tables;
    private readonly List<Beam> _beams = [];
    private readonly List<int> _beamOfStep = [];
    private readonly List<int> _pointOfStep = [];

    public SweepSequence(SweepPlan plan, BeamPlanner planner, in Situation situation)
    {
        Plan = plan;
        _tables = planner.Tables;
        IsWorldFixed = Array.Exists(plan.Points, point => point.DependsOnPose);

        // A list of frequency hops names few beams many times, and each needs only one slot.
        var numberOfBeam = new Dictionary<Beam, int>();
        for (var point = 0; point < plan.Points.Length; point++)
        {
            if (planner.Probe(plan.Points[point], situation, out var beam) is not null)
                continue;

            if (numberOfBeam.TryAdd(beam, _beams.Count))
                _beams.Add(beam);
            _beamOfStep.Add(numberOfBeam[beam]);
            _pointOfStep.Add(point);
        }
    }

    public SweepPlan Plan { get; }

    public bool IsWorldFixed { get; }

    public IReadOnlyList<Beam> Beams => _beams;

    public int BeamCount => _beams.Count;

    public IReadOnlyList<int> Steps => _beamOfStep;

    public TimeSpan? Dwell => Plan.IsTriggered ? null : Plan.Dwell;

    public bool Loops => Plan.Loops;

    public bool IsSearched => Plan.Points[0].Shape.IsSearched;

    public Beam BeamOf(int step) => _beams[_beamOfStep[step]];

    public int PointOf(int step) => _pointOfStep[step];

    /// <summary>Returns a point's step, or null if the point was not allowed.</summary>
    public int? StepOf(int point)
    {
        var step = _pointOfStep.BinarySearch(point);
        return step < 0 ? null : step;
    }

    public void WriteWords(int beam, BeamWords words) => _beams[beam].WriteWords(_tables, words);

    /// <summary>Returns whether the same points are allowed in this situation, and give the same beams.</summary>
    public bool StillHolds(BeamPlanner planner, in Situation situation)
    {
        var step = 0;
        for (var point = 0; point < Plan.Points.Length; point++)
        {
            var isAllowed = planner.Probe(Plan.Points[point], situation, out var beam) is null;
            var wasAllowed = step < _pointOfStep.Count && _pointOfStep[step] == point;
            if (isAllowed != wasAllowed || (isAllowed && beam != BeamOf(step)))
                return false;
            if (wasAllowed)
                step++;
        }

        return true;
    }
}
