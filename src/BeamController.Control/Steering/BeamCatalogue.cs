using System.Text;
using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Finds stored sets. It never offers the nearest in place of the one asked for.</summary>
internal sealed class BeamCatalogue(IReadOnlyList<StoredSet> sets)
{
    private const int MostListed = 50;

    // Room for a frequency that was computed, not typed.
    private const double FrequencyTolerance = 1e-9;

    private readonly Dictionary<ShortText, StoredSet[]> _byName = sets.GroupBy(set => set.Beam.Name).ToDictionary(
        group => ShortText.TryCreate(Encoding.UTF8.GetBytes(group.Key), out var name) ? name : default, group => group.ToArray());

    /// <returns>Null where the set was found.</returns>
    public CommandError? Find(in ShortText name, double frequencyHz, out StoredSet? found)
    {
        found = null;
        if (!_byName.TryGetValue(name, out var named))
        {
            return new(ErrorCodes.UnknownBeam, $"There is no beam {Spelling.Quote(name.ToString())}. "
                + (sets.Count == 0 ? "This design has no stored beams; give a direction." : $"The stored beams are: {List(_byName.Keys.Select(key => key.ToString()))}."));
        }

        foreach (var set in named)
        {
            if (IsAt(set, frequencyHz))
            {
                found = set;
                return null;
            }
        }

        return new(ErrorCodes.NoSetAtFrequency,
            $"The beam {Spelling.Quote(name.ToString())} has no set at {Units.FormatFrequency(frequencyHz)}. It has: {List(named.Select(set => Units.FormatFrequency(set.Beam.FrequencyHz)))}.");
    }

    private static bool IsAt(StoredSet set, double frequencyHz) => Math.Abs(set.Beam.FrequencyHz - frequencyHz) <= FrequencyTolerance * set.Beam.FrequencyHz;

    private static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(MostListed)) + (items.Skip(MostListed).Any() ? ", and more, which the info topic lists" : "");
}
