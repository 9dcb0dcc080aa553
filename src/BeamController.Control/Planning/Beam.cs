using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>
/// An aim as the array is to form it at one moment. It stands for the ports' weights without listing them: a pencil's
/// follow from its direction, and a stored set has its own.
/// </summary>
/// <param name="Direction">
/// Where it points in the array's frame. It is null for a muted array, and for weights or words that do not say.
/// </param>
/// <param name="Set">The stored set, or null for a pencil or a mute.</param>
internal readonly record struct Beam(Direction? Direction, double FrequencyHz, StoredSet? Set = null)
{
    /// <summary>Gets the taper, the split and the nulls of a beam toward a direction.</summary>
    public BeamShape Shape { get; init; }

    /// <summary>Gets the user's own weights or words. Their lists may be read only under the loop's lock.</summary>
    public GivenBeam? Given { get; init; }

    public bool IsMuted => Direction is null && Set is null && Given is null;

    public static Beam Muted(double frequencyHz) => new(null, frequencyHz);

    public static Beam Stored(StoredSet set) => new(set.Beam.Direction, set.Beam.FrequencyHz, set);

    /// <summary>Turns the beam's weights into the hardware's words, without allocating.</summary>
    /// <returns>What the words of a searched shape reach.</returns>
    public ShapeReport WriteWords(SteeringTables tables, BeamWords words, SearchInterrupter? interrupter = null)
    {
        if (Shape.Taper is not null || Shape.IsSearched)
        {
            return tables.Shaper.Write(
                Direction!.Value,
                FrequencyHz,
                Shape,
                words,
                interrupter ?? SearchInterrupter.Never
            );
        }

        if (Set is { } set)
            set.Words.CopyTo(words);
        else if (Given is { } given)
            tables.Shaper.Given.Write(given, FrequencyHz, words);
        else if (Direction is { } direction)
            tables.Steer(direction, FrequencyHz, words);
        else
            tables.Mute(words);
        return default;
    }
}
