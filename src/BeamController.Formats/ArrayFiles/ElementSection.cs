using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>The "element" of an array file or a design.</summary>
internal static class ElementSection
{
    public static AntennaArray Read(JsonField? element, ArrayLayout layout) => element?.Blame(() => new AntennaArray(layout,
        element["kind"].Choice("isotropic", "cosine") switch
        {
            "cosine" => new CosineElement(element.Allowing("kind", "exponent").Optional("exponent")?.Number(0, 50) ?? 1),
            _ => Isotropic(element),
        })) ?? new AntennaArray(layout);

    private static ElementModel Isotropic(JsonField element)
    {
        element.Allowing("kind");
        return ElementModel.Isotropic;
    }
}
