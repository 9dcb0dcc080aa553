using System.Text.Json;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Http;

/// <summary>Chooses the picture that holds every direction in which an array can point.</summary>
internal static class PatternView
{
    private const int CosineDecimals = 9;

    /// <summary>Returns whether an array is no line and has no front, and so needs the whole sphere.</summary>
    public static bool IsSphere(ArrayLayout layout) => layout.ConeAxis is null && !layout.IsFlat;

    /// <summary>Writes the kind of picture and, for a cut, the two unit vectors that span its plane.</summary>
    public static void Write(Utf8JsonWriter json, ArrayLayout layout)
    {
        json.WriteStartObject("view");
        if (layout.ConeAxis is { } axis)
        {
            json.WriteString("kind", "cut");
            json.WriteUnitVector("axis", axis);
            json.WriteUnitVector("broadside", SearchDomain.Broadside(axis));
        }
        else
        {
            json.WriteString("kind", IsSphere(layout) ? "sphere" : "map");
        }

        json.WriteEndObject();
    }

    /// <summary>Writes a unit vector as a list of its three components.</summary>
    public static void WriteUnitVector(this Utf8JsonWriter json, string name, Vector3D unit)
    {
        double[] parts = [unit.X, unit.Y, unit.Z];
        json.WriteNumbers(
            name,
            parts.Select(part => JsonWriting.WithoutNegativeZero(Math.Round(part, CosineDecimals)))
        );
    }
}
