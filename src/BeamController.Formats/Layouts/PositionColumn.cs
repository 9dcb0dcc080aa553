namespace BeamController.Formats;

/// <summary>Describes a column of a positions file.</summary>
/// <param name="Unit">The words of the title after the one that gives the role, in lower case.</param>
internal sealed record PositionColumn(PositionRole Role, string Unit = "")
{
    private static readonly Dictionary<string, LengthUnit> UnitsBySpelling = new()
    {
        ["m"] = LengthUnit.M,
        ["metre"] = LengthUnit.M,
        ["metres"] = LengthUnit.M,
        ["meter"] = LengthUnit.M,
        ["meters"] = LengthUnit.M,
        ["mm"] = LengthUnit.Mm,
        ["millimetres"] = LengthUnit.Mm,
        ["millimeters"] = LengthUnit.Mm,
        ["millimetre"] = LengthUnit.Mm,
        ["millimeter"] = LengthUnit.Mm,
        ["cm"] = LengthUnit.Cm,
        ["centimetres"] = LengthUnit.Cm,
        ["centimeters"] = LengthUnit.Cm,
        ["um"] = LengthUnit.Um,
        ["\u00B5m"] = LengthUnit.Um,
        ["\u03BCm"] = LengthUnit.Um,
        ["microns"] = LengthUnit.Um,
        ["mil"] = LengthUnit.Mil,
        ["mils"] = LengthUnit.Mil,
        ["thou"] = LengthUnit.Mil,
        ["in"] = LengthUnit.Inch,
        ["inch"] = LengthUnit.Inch,
        ["inches"] = LengthUnit.Inch,
        ["ft"] = LengthUnit.Ft,
        ["feet"] = LengthUnit.Ft,
        ["wavelengths"] = LengthUnit.Wavelengths,
        ["wavelength"] = LengthUnit.Wavelengths,
        ["wl"] = LengthUnit.Wavelengths,
        ["lambda"] = LengthUnit.Wavelengths,
        ["\u03BB"] = LengthUnit.Wavelengths,
    };

    public static PositionColumn Ignored { get; } = new(PositionRole.Ignore);

    public bool IsCoordinate => Role is PositionRole.X or PositionRole.Y or PositionRole.Z;

    public bool IsNormal => Role is PositionRole.Nx or PositionRole.Ny or PositionRole.Nz;

    public bool IsAngle => Role is PositionRole.Latitude or PositionRole.Longitude;

    /// <summary>Gets the degrees in one unit of an angle, or null if the title names no unit of angle.</summary>
    public double? DegreesPerUnit =>
        Unit switch
        {
            "" or "deg" or "degrees" => 1,
            "rad" or "radians" => double.RadiansToDegrees(1),
            _ => null,
        };

    /// <summary>Gets the unit that the title names, or null if it names none or one that is not known.</summary>
    public LengthUnit? KnownUnit => UnitsBySpelling.TryGetValue(Unit, out var unit) ? unit : null;

    /// <summary>Gets whether the title goes on with words that are no known unit.</summary>
    public bool HasUnknownUnit => Unit.Length > 0 && KnownUnit is null;
}
