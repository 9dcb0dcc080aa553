using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>Gives beams that are kept the words of a <see cref="PatternWordSearch"/>.</summary>
internal static class DeepSearch
{
    /// <summary>Returns a set with searched words, unless it has them already or the array is too large.</summary>
    public static StoredSet Improved(StoredSet set, ChannelModel model, SynthesisControl control)
    {
        if (set.IsSearched)
            return set;

        control.Progress?.Invoke(() => $"words for {Spelling.Quote(set.Beam.Name)}");
        var beam = set.Beam;
        var words = set.Words.Copy();
        var choices = model.Choices(beam.Amplitudes.AsSpan(), beam.FrequencyHz);
        var phasesRad = beam.PhasesDeg.Select(double.DegreesToRadians);
        var isSearched = TryImprove(model, beam.FrequencyHz, choices, phasesRad, words, control.Cancellation);
        return new StoredSet(beam, words, isSearched);
    }

    /// <summary>Replaces a pencil's rounded words by searched ones.</summary>
    public static void ImprovePencil(SteeringTables tables, Direction direction, double frequencyHz, BeamWords words)
    {
        var wavenumber = Units.WavenumberRadPerM(frequencyHz);
        var phasesRad = tables.Rounding.Positions.Select(position => -wavenumber * position.Dot(direction.Unit));
        var choices = tables.Model.Choices(tables.Design.Amplitudes.AsSpan(), frequencyHz);
        if (TryImprove(tables.Model, frequencyHz, choices, phasesRad, words, CancellationToken.None))
            words.Origin = default;
    }

    private static bool TryImprove(
        ChannelModel model,
        double frequencyHz,
        WordChoices choices,
        IEnumerable<double> phasesRad,
        BeamWords words,
        CancellationToken cancellation
    )
    {
        // A port that has its off word has no place in the ring, and keeps that word.
        var placeOfWord = choices.Ring.Words.Index().ToDictionary(state => state.Item, state => state.Index);
        int[] start = [.. words.Phase.ToArray().Select(word => placeOfWord.GetValueOrDefault(word))];
        var found = PatternWordSearch.TryImprove(
            model.Design.Array,
            frequencyHz,
            choices,
            phasesRad,
            start,
            cancellation
        );
        if (found is null)
            return false;

        for (var port = 0; port < found.Length; port++)
        {
            if (found[port] != start[port])
                words.Phase[port] = choices.Ring.Words[found[port]];
        }

        return true;
    }
}
