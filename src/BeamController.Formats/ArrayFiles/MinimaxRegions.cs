using System.Text.Json;
using BeamController.Arrays;
using BeamController.Synthesis;

namespace BeamController.Formats;

/// <summary>Reads the shapes of a minimax section's "regions" and "troughs" that hold at one frequency.</summary>
internal sealed class MinimaxRegions(ArrayLayout layout, IReadOnlyList<double> allFrequenciesHz, double frequencyHz)
{
    private const int MostRegions = 100;

    /// <summary>Reads "regions", which is a list of shapes, or the word for every direction in view.</summary>
    public Region[] Read(JsonField regions)
    {
        if (layout.ConeAxis is not null)
        {
            throw regions.Error(
                "the beam of a line is a fan, and one cut holds its whole pattern. "
                    + "Remove the regions, and limit the view with fieldOfViewDeg."
            );
        }

        if (regions.Kind == JsonValueKind.String)
        {
            regions.Choice("visible");
            return [MinimaxProblem.Everywhere];
        }

        Region[] shapes = [.. regions.Items(1, MostRegions).Select(item => ReadShape(item)).OfType<Region>()];
        if (shapes.Length == 0)
            throw regions.Error($"none of them holds at {Units.FormatFrequency(frequencyHz)}. Add one that does.");
        return shapes;
    }

    /// <summary>Reads a shape, and returns null if it holds only at other frequencies.</summary>
    /// <param name="otherKeys">The keys that the caller reads.</param>
    public Region? ReadShape(JsonField item, params string[] otherKeys)
    {
        var shape = RegionSection.ReadShape(item, otherKeys);
        if (DirectionSet.Of(layout, shape).IsEmpty)
            throw item.Error("holds no direction in the array's view. Move it into view, or remove it.");
        return MaskSection.FrequenciesOf(item, allFrequenciesHz).Contains(frequencyHz) ? shape : null;
    }
}
