using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>
/// Turns the masks of beams into the lines of a cut: one for each frequency, or a single one where all are alike.
/// </summary>
internal static class MaskBounds
{
    private const string UpperLabel = "Upper bound";
    private const string LowerLabel = "Lower bound";

    /// <summary>Returns the lines of the upper bounds.</summary>
    /// <param name="masked">The beams whose masks lie along the cut.</param>
    /// <param name="anglesDeg">The rising angles at which the cut is sampled.</param>
    public static Series[] Upper(PlottedBeam[] masked, double[] anglesDeg) =>
        Lines(masked, anglesDeg, UpperLabel, point => point.UpperDb);

    /// <summary>Returns the lines of the lower bounds.</summary>
    /// <inheritdoc cref="Upper" path="/param"/>
    public static Series[] Lower(PlottedBeam[] masked, double[] anglesDeg) =>
        Lines(masked, anglesDeg, LowerLabel, point => point.LowerDb);

    /// <summary>Returns the lines where a cut crosses the beams' regions.</summary>
    /// <param name="referenceDb">The level of the field that the cut shows as 0 dB.</param>
    public static Series[] OfRegions(PlottedBeam[] beams, Cut cut, double[] anglesDeg, double referenceDb, bool isUpper)
    {
        Series LineOf(PlottedBeam beam)
        {
            double LevelDb(double angleDeg)
            {
                var point = beam.Regions!.At(cut.At(angleDeg));
                var boundDb = isUpper ? point.UpperDb : point.LowerDb;
                return double.IsFinite(boundDb) ? boundDb + beam.FieldAboveMaskDb - referenceDb : double.NaN;
            }

            return Line(isUpper ? UpperLabel : LowerLabel, beam, anglesDeg, LevelDb);
        }

        return Merged(
            [.. beams.Where(beam => beam.Regions is not null).Select(LineOf)],
            isUpper ? UpperLabel : LowerLabel
        );
    }

    private static Series Line(string label, PlottedBeam beam, double[] anglesDeg, Func<double, double> levelDb) =>
        new($"{label}, {Units.FormatFrequency(beam.Ideal.FrequencyHz)}", anglesDeg, [.. anglesDeg.Select(levelDb)]);

    private static Series[] Lines(
        PlottedBeam[] masked,
        double[] anglesDeg,
        string label,
        Func<MaskPoint, double> boundDb
    )
    {
        var withCornersDeg = WithCorners(anglesDeg, masked);
        Series LineOf(PlottedBeam beam) =>
            Line(label, beam, withCornersDeg, deg => LevelAt(beam.Mask!, deg, boundDb) + beam.FieldAboveMaskDb);
        return Merged([.. masked.Select(LineOf)], label);
    }

    /// <summary>Leaves out the lines that bound nothing, and gives one for all where they are alike.</summary>
    private static Series[] Merged(Series[] lines, string label)
    {
        var visible = lines.Where(line => line.Y.Any(double.IsFinite)).ToArray();
        if (visible.Length == 0)
            return [];

        var areAlike = lines.All(line => line.Y.SequenceEqual(visible[0].Y));
        return areAlike ? [visible[0] with { Label = label }] : visible;
    }

    /// <summary>Adds the masks' corners to the angles, so that no corner is cut off between two samples.</summary>
    private static double[] WithCorners(double[] anglesDeg, PlottedBeam[] masked)
    {
        var cornersDeg = masked.SelectMany(beam => beam.Mask!.CornersDeg);
        var inRangeDeg = anglesDeg.Concat(cornersDeg).Where(deg => deg >= anglesDeg[0] && deg <= anglesDeg[^1]);
        return [.. inRangeDeg.Distinct().Order()];
    }

    /// <summary>Returns the bound at an angle, or NaN where the mask sets none.</summary>
    private static double LevelAt(CutMask mask, double angleDeg, Func<MaskPoint, double> boundDb)
    {
        var levelDb = boundDb(mask.At(angleDeg));
        var isInRange = angleDeg >= mask.RangeDeg.From && angleDeg <= mask.RangeDeg.To;
        return isInRange && double.IsFinite(levelDb) ? levelDb : double.NaN;
    }
}
