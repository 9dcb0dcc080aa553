using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Patterns along a cut, in dB, with a line for each frequency.</summary>
/// <param name="Quantised">The patterns of the words, in the order of the ideal ones; empty without a profile.</param>
internal sealed record CutData(
    Cut Cut,
    LevelScale Scale,
    Series[] Ideal,
    Series[] Quantised,
    Series[] UpperBounds,
    Series[] LowerBounds
)
{
    private const int SamplesPerLobe = 16;
    private const int MostLobes = 20_000;

    // This gives a sample every tenth of a degree over a half circle.
    private const int FewestSamples = 1801;

    // A direction with a smaller v lies in the x-z plane.
    private const double InPlaneTolerance = 1e-9;

    private const string NarrowIt = "Narrow it with --from and --to.";

    /// <summary>Gets the masks' upper bounds, and then their lower ones.</summary>
    public Series[] Bounds => [.. UpperBounds, .. LowerBounds];

    /// <summary>Samples the beams along a cut.</summary>
    /// <param name="chosen">The cut. By default it is the mask's, or the one through boresight and the beam.</param>
    public static CutData Of(
        PlottedBeam[] beams,
        Cut? chosen = null,
        double? fromDeg = null,
        double? toDeg = null,
        bool isInDbi = false
    )
    {
        var layout = beams[0].Ideal.Layout;
        var cut = chosen ?? beams[0].Mask?.Cut ?? CutThrough(layout, beams[0].Aim);
        var masked = beams.Where(beam => beam.Mask?.Cut == cut).ToArray();
        var usualRange = UsualRangeDeg(cut, layout, masked.FirstOrDefault()?.Mask);
        var anglesDeg = SampleAngles(beams, fromDeg ?? usualRange.From, toDeg ?? usualRange.To);

        Series Sample(FarField field, string kind)
        {
            double[] levelsDb = [.. anglesDeg.Select(deg => Units.PowerToDb(field.PowerAt(cut.At(deg))))];
            return new Series($"{Units.FormatFrequency(field.FrequencyHz)}, {kind}", anglesDeg, levelsDb);
        }

        Series[] ideal = [.. beams.Select(beam => Sample(beam.Ideal, "ideal"))];
        var ownScale = masked.Length > 0 ? LevelScale.Mask : LevelScale.Peak;
        var scale = isInDbi ? LevelScale.Isotropic : ownScale;
        var referenceDb = scale == LevelScale.Peak ? IdealPeakDb(beams, ideal) : 0;
        var quantisedFields = beams.Select(beam => beam.Quantised).OfType<FarField>();
        var quantised = quantisedFields.Select(field => Sample(field, "quantised"));
        return new CutData(
            cut,
            scale,
            RelativeTo(referenceDb, ideal),
            RelativeTo(referenceDb, quantised),
            [
                .. MaskBounds.Upper(masked, anglesDeg),
                .. MaskBounds.OfRegions(beams, cut, anglesDeg, referenceDb, isUpper: true),
            ],
            [
                .. MaskBounds.Lower(masked, anglesDeg),
                .. MaskBounds.OfRegions(beams, cut, anglesDeg, referenceDb, isUpper: false),
            ]
        );
    }

    /// <summary>Returns the highest level of any line, and at least 0 dB.</summary>
    public double HighestLevelDb()
    {
        Series[] lines = [.. Ideal, .. Quantised, .. Bounds];
        return lines.SelectMany(line => line.Y).Append(0).Max();
    }

    /// <summary>Returns the lowest level of any bound, or 0 dB where there is none.</summary>
    public double LowestBoundDb() => Bounds.SelectMany(line => line.Y).Where(double.IsFinite).DefaultIfEmpty().Min();

    /// <summary>
    /// Returns the cut around an array that faces the horizon. For any other it is the cut through boresight that holds
    /// a line's axis, or else the aim.
    /// </summary>
    private static Cut CutThrough(ArrayLayout layout, Direction aim)
    {
        if (layout.Facing is { IsTowardHorizon: true })
            return new Cut(Sweep.PhiDeg, aim.ThetaDeg);

        var toward = layout.LongAxis is { } axis ? Direction.Along(axis) : aim;
        var isInXZPlane = Math.Abs(toward.V) < InPlaneTolerance;
        return isInXZPlane ? new Cut(Sweep.AngleDeg) : new Cut(Sweep.ThetaDeg, toward.PhiDeg);
    }

    private static (double From, double To) UsualRangeDeg(Cut cut, ArrayLayout layout, CutMask? mask)
    {
        if (mask is not null && mask.RangeDeg.From < mask.RangeDeg.To)
            return mask.RangeDeg;
        if (cut.Sweep == Sweep.PhiDeg)
            return layout.Facing is null ? (0, 360) : (-180, 180);
        return layout.IsFlat ? (-90, 90) : (-180, 180);
    }

    /// <summary>Returns angles that are close enough to show every lobe.</summary>
    private static double[] SampleAngles(PlottedBeam[] beams, double fromDeg, double toDeg)
    {
        if (fromDeg >= toDeg)
        {
            throw new InputException(
                Invariant($"The cut would run from {fromDeg} to {toDeg} degrees. Give a --from that is below --to.")
            );
        }

        // An aperture of L wavelengths has about L lobes in a radian.
        var apertureWavelengths = beams.Max(beam => beam.Ideal.ExtentWavelengths.Length);
        var lobes = double.DegreesToRadians(toDeg - fromDeg) * apertureWavelengths;
        if (lobes > MostLobes)
        {
            throw new InputException(
                Invariant($"The cut has more than {MostLobes} lobes, too many to draw. {NarrowIt}")
            );
        }

        var samples = Math.Max(FewestSamples, (int)(SamplesPerLobe * lobes));
        PlotBudget.RequireAffordable((double)samples * beams.Length * beams[0].Ideal.Layout.Count, NarrowIt);
        return Series.Steps(fromDeg, toDeg, samples);
    }

    private static double IdealPeakDb(PlottedBeam[] beams, Series[] ideal)
    {
        // The aim counts too, so that a cut which misses the beam does not show a side lobe at 0 dB.
        var onCutDb = ideal.Max(line => line.Y.Max());
        var atAimDb = beams.Max(beam => Units.PowerToDb(beam.Ideal.PowerAt(beam.Aim)));
        return Math.Max(onCutDb, atAimDb);
    }

    private static Series[] RelativeTo(double referenceDb, IEnumerable<Series> lines) =>
        [.. lines.Select(line => line with { Y = [.. line.Y.Select(levelDb => levelDb - referenceDb)] })];
}
