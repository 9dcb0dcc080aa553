using System.Collections.Immutable;
using System.Numerics;
using BeamController.Arrays;

namespace BeamController.Analysis;

/// <summary>One beam of an <see cref="IBeamSource"/>, as the weights that the ports have.</summary>
/// <param name="Reference">The weights that its loss is taken against: those without nulls, a split or words.</param>
/// <param name="Ideal">The weights with hardware that has every phase.</param>
/// <param name="OfWords">The weights that the words give, on the same scale, or null without a profile.</param>
/// <param name="Amplitudes">The amplitudes that were asked of the hardware.</param>
internal sealed record FormedBeam(
    Complex[] Reference,
    Complex[] Ideal,
    Complex[]? OfWords,
    ImmutableArray<double> Amplitudes
)
{
    private const double DeepestDb = -200;

    /// <summary>
    /// Gets the directions that are to be quiet: those across every null, and a difference beam's own.
    /// </summary>
    public IReadOnlyList<Direction> Quiet { get; init; } = [];

    /// <summary>Gets each port's side in a difference beam, or null for any other.</summary>
    public sbyte[]? Sides { get; init; }

    /// <summary>
    /// Adds the depth of the shallowest null to a pattern's figures, and drops those that a difference beam lacks.
    /// </summary>
    public BeamFigures Complete(BeamFigures figures, FarField field, Direction aim)
    {
        if (Quiet.Count == 0)
            return figures;

        var inPhase = Sides is null
            ? field
            : new FarField(
                field.Array,
                [.. field.Weights.Zip(Sides, (weight, side) => (double)side * weight)],
                field.FrequencyHz
            );
        var depthDb = Math.Max(DeepestDb, Units.PowerToDb(Quiet.Max(field.PowerAt) / inPhase.PowerAt(aim)));
        if (Sides is null)
            return figures with { NullDepthDb = depthDb };

        return new BeamFigures(null, null, null, null, figures.DirectivityDbi, figures.GainDbi, null)
        {
            NullDepthDb = depthDb,
        };
    }
}
