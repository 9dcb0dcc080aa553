using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Lists the outlines, tapers and densities that are tried in each family of panels, at no size yet.</summary>
internal static class PanelStyles
{
    // Above this level Taylor's amplitudes can turn negative, and an even disc is nearly as good.
    private const double ShallowestTaperDb = -14;
    private const double DeepestTaperDb = -100;

    // A ragged outline and rounded words both raise the lobes, so a taper is also made for this much less.
    private static readonly double[] MarginsDb = [0.01, 0.5, 1.5, 3, 6];
    private static readonly double[] MarginsForWordsDb = [10];

    private static readonly double[] SigmasTimesRadius = [0, 0.8, 1.1, 1.4, 1.7, 2, 2.3, 2.6];

    /// <param name="isForWords">Whether rounded words must meet the level too.</param>
    public static IEnumerable<PanelShape> Of(PanelFamily family, Specification wanted, bool isForWords)
    {
        var plain = new PanelShape(family, Across: 0);
        if (family == PanelFamily.Sunflower)
            return SigmasTimesRadius.Select(sigma => plain with { SigmaTimesRadius = sigma });

        var marginsDb = isForWords ? [.. MarginsDb, .. MarginsForWordsDb] : MarginsDb;
        var levelsDb = marginsDb
            .Select(marginDb => Math.Round(wanted.SideLobeLevelDb - marginDb, 6))
            .Where(levelDb => levelDb is < ShallowestTaperDb and > DeepestTaperDb);
        return
        [
            plain with
            {
                IsRound = true,
            },
            plain,
            .. levelsDb.SelectMany(levelDb => Tapered(plain with { SideLobeLevelDb = levelDb })),
        ];
    }

    private static IEnumerable<PanelShape> Tapered(PanelShape shape)
    {
        // Taylor's least nbar is 2 A^2 + 1/2. A greater one narrows the beam.
        var a = Math.Acosh(Units.DbToAmplitude(-shape.SideLobeLevelDb)) / Math.PI;
        var leastNbar = (int)Math.Ceiling(2 * a * a + 0.5);
        foreach (var nbar in new[] { leastNbar, 2 * leastNbar })
        {
            yield return shape with
            {
                IsRound = true,
                Taper = "circular-taylor",
                Nbar = nbar,
            };
        }

        if (shape.Family == PanelFamily.Rectangular)
        {
            yield return shape with
            {
                Taper = "chebyshev",
            };
            yield return shape with
            {
                Taper = "taylor",
                Nbar = leastNbar,
            };
        }
    }
}
