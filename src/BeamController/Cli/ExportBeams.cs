using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;

namespace BeamController.Cli;

/// <summary>The flags of <c>beamctl export</c> that say which beams a code book has.</summary>
internal static class ExportBeams
{
    // A point of a grid may lie this far outside the unit circle by rounding.
    private const double OnCircle = 1 + 1e-9;

    private static readonly Option<string?> Angles = List(
        "--angles",
        "Scan angles in degrees, as 0,30 or FROM:TO:STEP. Without any directions, the design's stored sets."
    );
    private static readonly Option<string?> Phi = List(
        "--phi",
        "The planes of the scan, in degrees from +x toward +y. Several make a grid with --angles."
    );
    private static readonly Option<string?> U = List("--u", "Direction cosines along x, for a grid with --v.");
    private static readonly Option<string?> V = List("--v", "Direction cosines along y.");
    private static readonly Option<string?> Frequencies = List(
        "--frequencies",
        "As 9GHz,10GHz or FROM:TO:STEP; the design's by default.",
        "--frequency"
    );

    public static Option[] All => [Angles, Phi, U, V, Frequencies];

    /// <summary>Returns the beams. The angle or u runs fastest, then phi or v, and then the frequency.</summary>
    public static ScanPoint[] Choose(ParseResult parsed, ArrayDesign design)
    {
        var frequenciesHz = parsed.GetValue(Frequencies) is { } list
            ? ListFlags.Frequencies(Frequencies.Name, list)
            : null;
        double[]? Numbers(Option<string?> option, double most) =>
            parsed.GetValue(option) is { } text ? ListFlags.Numbers(option.Name, text, -most, most) : null;

        var eachHz = frequenciesHz ?? [design.FrequencyHz];
        var points = (Numbers(Angles, 180), Numbers(Phi, 360), Numbers(U, 1), Numbers(V, 1)) switch
        {
            ({ } anglesDeg, var phisDeg, null, null) => eachHz.SelectMany(hertz =>
                OverAngles(design, anglesDeg, phisDeg, hertz)
            ),
            (null, null, { } us, { } vs) => eachHz.SelectMany(hertz => OverCosines(design, us, vs, hertz)),
            (null, null, null, null) when !design.Beams.IsEmpty => ScanPoint.OfSets(design, frequenciesHz),
            _ => throw new InputException(
                "Give --angles, such as -60:60:5, perhaps with --phi; or --u with --v. "
                    + "Only a design with stored sets does without."
            ),
        };
        return [.. points.Take(ScanLimits.MostBeams + 1)];
    }

    private static Option<string?> List(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "LIST" };

    private static IEnumerable<ScanPoint> OverAngles(
        ArrayDesign design,
        double[] anglesDeg,
        double[]? phisDeg,
        double frequencyHz
    ) =>
        (phisDeg?.Cast<double?>() ?? [null]).SelectMany(phiDeg =>
            ScanPoint.Over(design, anglesDeg, phiDeg, [frequencyHz])
        );

    private static IEnumerable<ScanPoint> OverCosines(ArrayDesign design, double[] us, double[] vs, double frequencyHz)
    {
        var visible = vs.SelectMany(v =>
                us.Where(u => double.Hypot(u, v) <= OnCircle).Select(u => Direction.FromUV(u, v))
            )
            .Take(ScanLimits.MostBeams + 1)
            .ToArray();
        if (visible.Length == 0)
        {
            throw new InputException(
                "Every point of --u and --v lies outside the unit circle, and is no direction. Give smaller ones."
            );
        }

        if (visible.Length < Math.Min(ScanLimits.MostBeams, us.Length * vs.Length))
        {
            Terminal.Warn(
                $"{us.Length * vs.Length - visible.Length} points of the grid lie outside the unit circle, "
                    + "and are left out."
            );
        }

        Array.ForEach(visible, direction => design.RequireFieldToward(direction, frequencyHz));
        return visible.Select(direction => new ScanPoint(direction, frequencyHz));
    }
}
