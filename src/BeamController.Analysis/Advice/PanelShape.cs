using System.Text.Json;
using BeamController.Formats;
using BeamController.Synthesis;

namespace BeamController.Analysis;

/// <summary>Describes a panel but for its scale, in the terms of an array file.</summary>
/// <param name="Across">
/// How many gaps of a lattice span the panel. A sunflower has as many elements as a round one.
/// </param>
internal sealed record PanelShape(PanelFamily Family, int Across)
{
    private const string Uniform = "uniform";

    /// <summary>Gets whether a lattice is cut to a disc.</summary>
    public bool IsRound { get; init; }

    /// <summary>Gets the taper's kind in an array file.</summary>
    public string Taper { get; init; } = Uniform;

    /// <summary>Gets the level that the taper is made for, which is negative.</summary>
    public double SideLobeLevelDb { get; init; }

    /// <summary>
    /// Gets one more than the number of a Taylor taper's side lobes that are near its level, or else null.
    /// </summary>
    public int? Nbar { get; init; }

    /// <summary>Gets the sigma of a sunflower's Gaussian times its radius, or 0 for an even density.</summary>
    public double SigmaTimesRadius { get; init; }

    /// <summary>Gets about how many elements there are.</summary>
    public double RoughCount => (double)Across * Rows * (IsRound || Family == PanelFamily.Sunflower ? Math.PI / 4 : 1);

    /// <summary>
    /// Gets the direction cosine from the beam of the nearest grating lobe, at a spacing of one wavelength.
    /// </summary>
    public double GratingLobe =>
        Family switch
        {
            PanelFamily.Rectangular => 1,
            PanelFamily.Triangular => 2 / Math.Sqrt(3),
            _ => double.PositiveInfinity,
        };

    public string Details
    {
        get
        {
            if (Family == PanelFamily.Sunflower)
                return SigmaTimesRadius > 0 ? "Gaussian density" : "even density";

            var outline = IsRound ? "round" : Invariant($"{Across} x {Rows}");
            return $"{outline}, {Taper}";
        }
    }

    private int Rows => Family == PanelFamily.Triangular ? (int)Math.Ceiling(Across * 2 / Math.Sqrt(3)) : Across;

    /// <summary>Returns the array file, in UTF-8.</summary>
    /// <param name="spacing">
    /// A lattice's spacing in wavelengths. A sunflower spans as many of them as a lattice would.
    /// </param>
    public byte[] ToFile(double spacing, double frequencyHz, Specification wanted)
    {
        void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", ArrayFile.FormatVersion);
            json.WriteString("description", AdviceNames.Describe(wanted));
            json.WriteNumber("frequencyHz", frequencyHz);
            WriteLayout(json, spacing);
            if (Taper != Uniform)
                WriteTaper(json);
            json.WriteEndObject();
        }

        return [.. JsonFile.Write(Write), (byte)'\n'];
    }

    private void WriteLayout(Utf8JsonWriter json, double spacing)
    {
        json.WriteStartObject("layout");
        json.WriteString("kind", AdviceNames.Of(Family));
        if (Family == PanelFamily.Sunflower)
        {
            var radius = spacing * Across / 2;
            json.WriteNumber("count", (int)RoughCount);
            json.WriteNumber("radiusWavelengths", radius);
            if (SigmaTimesRadius > 0)
                json.WriteNumber("sigmaRadPerWavelength", SigmaTimesRadius / radius);
        }
        else if (IsRound && Family == PanelFamily.Triangular)
        {
            // Odd counts put an element on the centre, which gives the panel the six-fold symmetry of its lattice.
            json.WriteNumber("columns", (Across + 1) | 1);
            json.WriteNumber("rows", (Rows + 1) | 1);
            json.WriteNumber("spacingWavelengths", spacing);
            json.WriteString("outline", "round");
            json.WriteNumber("radiusWavelengths", spacing * Across / 2);
        }
        else
        {
            json.WriteNumber("columns", Across);
            json.WriteNumber("rows", Rows);
            json.WriteNumber("spacingWavelengths", spacing);
            if (IsRound)
                json.WriteString("outline", "round");
        }

        json.WriteEndObject();
    }

    private void WriteTaper(Utf8JsonWriter json)
    {
        json.WriteStartObject("taper");
        json.WriteString("kind", Taper);
        json.WriteNumber("sideLobeLevelDb", SideLobeLevelDb);
        if (Nbar is { } nbar)
            json.WriteNumber("nbar", nbar);
        json.WriteEndObject();
    }
}
