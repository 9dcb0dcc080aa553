using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;

namespace BeamController.OverTheAir;

/// <summary>The flags that say where a source stands, for a calibration and for the simulator.</summary>
internal static class SourceOptions
{
    private static readonly NumberOption Theta = new("--theta", least: -180, most: 180)
    {
        Description = "The source's angle from boresight, in degrees.",
    };

    private static readonly NumberOption Phi = new("--phi", least: -360, most: 360)
    {
        Description = "Its angle from +x toward +y, in degrees; 0 by default.",
    };

    private static readonly Option<string[]> Position = new("--source-position")
    {
        Description = "A source in the near field, in metres in the array frame. May be repeated.",
        HelpName = "X,Y,Z",
    };

    private static readonly Option<string[]> Further = new("--source")
    {
        Description = "A further direction, by which the wiring and the sense are checked. May be repeated.",
        HelpName = "THETA,PHI",
    };

    public static Option[] All => [Theta, Phi, Position, Further];

    /// <summary>Gets the flags that give a single source.</summary>
    public static Option[] OfOne => [Theta, Phi, Position];

    /// <summary>Returns the sources: that of --theta, then the further directions, and then the positions.</summary>
    public static AirSource[] Read(ParseResult parsed)
    {
        List<AirSource> sources = [];
        if (parsed.GetValue(Theta) is { } thetaDeg)
            sources.Add(new AirSource(Direction.FromThetaPhiDeg(thetaDeg, parsed.GetValue(Phi) ?? 0)));
        else if (parsed.IsGiven(Phi))
            throw new InputException("--phi needs --theta.");

        string[] ValuesOf(Option<string[]> option) => parsed.IsGiven(option) ? parsed.GetValue(option)! : [];
        sources.AddRange(ValuesOf(Further).Select(text => ToSource(Further.Name, text, numbers: 2)));
        sources.AddRange(ValuesOf(Position).Select(text => ToSource(Position.Name, text, numbers: 3)));
        if (sources.DistinctBy(source => source.ToString()).Count() < sources.Count)
            throw new InputException("Two sources stand in the same place, which tells nothing new. Remove one.");
        return [.. sources];
    }

    /// <summary>
    /// Reads two numbers as theta and phi or three as a position, and returns null for anything else.
    /// </summary>
    public static AirSource? TryParse(string text) =>
        text.Split(',').Select(ListFlags.ParseFinite).ToArray() switch
        {
            [{ } theta and >= -180 and <= 180, { } phi] => new AirSource(Direction.FromThetaPhiDeg(theta, phi)),
            [{ } x, { } y, { } z] when new Vector3D(x, y, z).Length is > 0 and < 1e7 => AirSource.At(
                new Vector3D(x, y, z)
            ),
            _ => null,
        };

    private static AirSource ToSource(string flag, string text, int numbers)
    {
        var example =
            numbers == 2
                ? "theta and phi in degrees, such as 10,90"
                : "x, y and z in metres from the array's origin, such as 0,0,0.8";
        return (text.Count(',') == numbers - 1 ? TryParse(text) : null)
            ?? throw new InputException($"{flag} takes {example}, not {Spelling.Quote(text)}.");
    }
}
