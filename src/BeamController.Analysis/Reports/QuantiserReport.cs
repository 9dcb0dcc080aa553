using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Works out what each quantiser costs a design's closed-form beams over the scan.</summary>
internal static class QuantiserReport
{
    // The work grows as the ports times the aperture in wavelengths. Beyond this it is left undone.
    private const double MostTerms = 2e7;

    /// <summary>Returns a row for the ideal weights and each quantiser, or null with nothing to compare.</summary>
    /// <param name="nearest">The design's tables for the quantiser that rounds to the nearest word.</param>
    /// <param name="warn">Hears why, where the design's patterns do not allow the comparison.</param>
    public static ReportTable? Of(SteeringTables nearest, Action<string> warn, SynthesisControl control)
    {
        try
        {
            return Compare(nearest, control);
        }
        catch (InputException uncovered)
        {
            warn($"The quantisers are not compared. {uncovered.Message}");
            return null;
        }
    }

    private static ReportTable? Compare(SteeringTables nearest, SynthesisControl control)
    {
        var design = nearest.Design;
        var terms = nearest.Ports * design.Layout.ExtentM.Length / Units.WavelengthM(design.FrequencyHz);
        if (!design.Beams.IsEmpty || terms > MostTerms)
            return null;

        // A beam without side lobes has no cost to show.
        if (QuantiserCost.Of(design, tables: null) is not { } idealCost)
            return null;

        var optimised = new SteeringTables(design, nearest.Profile, nearest.Calibration, Quantiser.Optimised, control);

        Row[] rows =
        [
            new("ideal", Method: null, idealCost),
            new("nearest", "rounding", QuantiserCost.Of(design, nearest)),
            new("optimised", MethodOf(optimised), QuantiserCost.Of(design, optimised)),
        ];
        return ReportTable.Of(
            rows,
            (new("quantiser", Invariant($"Scan to {QuantiserCost.WidestScanDeg} deg")), row => row.Name),
            (new("method", "By"), row => row.Method),
            (new("angles", Title: null), row => row.Cost?.Angles),
            (new("meanSideLobeLevelDb", "Mean side\nlobe (dB)", Decimals: 1), row => row.Cost?.MeanSideLobeDb),
            (new("worstSideLobeLevelDb", "Worst side\nlobe (dB)", Decimals: 1), row => row.Cost?.WorstSideLobeDb),
            (new("worstPointingErrorDeg", "Worst point-\ning (deg)"), row => row.Cost?.WorstPointingDeg),
            (new("worstGainLossDb", "Worst gain\nloss (dB)"), row => row.Cost?.WorstGainLossDb)
        );
    }

    private static string MethodOf(SteeringTables optimised)
    {
        if (optimised.HasAngleTable)
            return "table over angle";

        if (optimised.Rounding.Dither is not null)
            return "dither";
        return optimised.Rounding.HoldsPhase ? "held phase" : "common offset";
    }

    private sealed record Row(string Name, string? Method, QuantiserCost? Cost);
}
