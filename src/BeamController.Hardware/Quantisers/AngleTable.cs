using System.Numerics;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Hardware;

/// <summary>
/// Holds searched words for a linear array, in cells of equal width over the sine of the angle. At another frequency
/// the same phases point to a sine that is scaled by the frequency, so they serve for as long as the hardware is much
/// the same.
/// </summary>
/// <param name="cells">Each cell's words, or null where the search found nothing clearly better than rounding.</param>
internal sealed class AngleTable(ChannelModel model, ushort[]?[] cells)
{
    // The words keep most of what they gain while the hardware's drift adds less than this share to rounding's
    // variance.
    private const double MostDriftShare = 0.2;

    // This bounds the time of the moves to a few seconds of one core.
    private const double MaxTerms = 1e10;
    private const int MaxMoves = 500;
    private const int MinMoves = 12;

    // Runs have a fixed length and a seed each, so that the table is the same on any number of cores.
    private const int CellsPerRun = 64;

    /// <summary>Returns a design's beam, or null where the array is no line, or is too long to search.</summary>
    public static LineBeam? SearchableBeam(ArrayDesign design)
    {
        var beam = design.Layout.LineAxis is { } axis ? LineBeam.Of(design, axis) : null;
        return beam is not null && MovesFor(beam) >= MinMoves ? beam : null;
    }

    public static AngleTable Build(ChannelModel model, LineBeam beam, SynthesisControl control)
    {
        var design = model.Design;
        var moves = MovesFor(beam);
        var choices = model.Choices(design.Amplitudes.AsSpan(), design.FrequencyHz);
        var distances = LineWordSearch.KindredDistances(beam, choices.Ring);

        // Three quarters of the moves go to searching each cell alone.
        var alone = SearchAll(beam, choices, control, (search, cell) => search.Search(cell, moves * 3 / 4, []));

        // The rest go to searching it again, from the best that it and its kindred cells found.
        var shared = SearchAll(beam, choices, control, (search, cell) =>
        {
            var starts = search.Borrowed(cell, distances, alone).Append(alone[cell].Places);
            return search.Search(cell, moves / 4, starts);
        });

        var words = shared.Select(cell => cell.BeatsRounding ? choices.Words(cell.Places) : null);
        return new AngleTable(model, [.. words]);
    }

    /// <summary>
    /// Returns by how much the phases of all words have turned at a frequency, or null where they have also drifted too
    /// far apart for the table to be of use. It does not allocate.
    /// </summary>
    public double? CommonDriftTurns(double frequencyHz)
    {
        var designHz = model.Design.FrequencyHz;
        if (frequencyHz == designHz)
            return 0;

        var blend = model.BlendAt(frequencyHz);
        var designBlend = model.BlendAt(designHz);
        var ofPorts = Complex.Zero;
        var totalAmplitude = 0.0;
        for (var port = 0; port < model.Ports; port++)
        {
            var turns = model.ErrorTurns(port, frequencyHz, blend) - model.ErrorTurns(port, designHz, designBlend);
            ofPorts += Complex.FromPolarCoordinates(model.Design.Amplitudes[port], Math.Tau * turns);
            totalAmplitude += model.Design.Amplitudes[port];
        }

        var shifter = model.Profile.Phase;
        var statesCompared = shifter.DependsOnFrequency ? shifter.StateCount : 1;
        var ofStates = Complex.Zero;
        for (var state = 0; state < statesCompared; state++)
        {
            var turns = shifter.PhaseTurns(state, frequencyHz) - shifter.PhaseTurns(state, designHz);
            ofStates += Complex.FromPolarCoordinates(1, Math.Tau * turns);
        }

        // A mean of phasors falls short of 1 by half the variance of their phases.
        var mean = ofPorts / totalAmplitude * ofStates / statesCompared;
        var roundingVariance = Math.Pow(Math.Tau / shifter.StateCount, 2) / 12;
        return 2 * (1 - mean.Magnitude) <= MostDriftShare * roundingVariance ? mean.Phase / Math.Tau : null;
    }

    /// <summary>Copies the words of the direction's cell, and returns false where that cell has none.</summary>
    public bool TryLookUp(Direction direction, double frequencyHz, Span<ushort> words)
    {
        var ownSine = Math.Clamp(direction.Unit.Dot(model.Design.Layout.LineAxis!.Value), -1, 1);
        var sine = ownSine * (frequencyHz / model.Design.FrequencyHz);
        if (Math.Abs(sine) > 1)
            return false;

        var cell = (int)Math.Round((sine + 1) / 2 * (cells.Length - 1));
        if (cells[cell] is not { } found)
            return false;

        found.CopyTo(words);
        return true;
    }

    private static int MovesFor(LineBeam beam) => (int)Math.Min(MaxMoves, MaxTerms / beam.TermsPerTableMove);

    private static CellWords[] SearchAll(
        LineBeam beam,
        WordChoices choices,
        SynthesisControl control,
        Func<LineWordSearch, int, CellWords> searchCell
    )
    {
        var results = new CellWords[beam.Cells];
        var runs = (results.Length + CellsPerRun - 1) / CellsPerRun;
        var cellsDone = 0;
        Work.ForEach(runs, isLarge: !control.KeepsToOneCore, run =>
        {
            var search = new LineWordSearch(beam, choices, seed: run);
            var end = Math.Min(results.Length, (run + 1) * CellsPerRun);
            for (var cell = run * CellsPerRun; cell < end; cell++)
            {
                control.Cancellation.ThrowIfCancellationRequested();
                results[cell] = searchCell(search, cell);
                var done = Interlocked.Increment(ref cellsDone);
                control.Progress?.Invoke(() => Invariant($"words for {done} of {results.Length} angles"));
            }
        });
        return results;
    }
}
