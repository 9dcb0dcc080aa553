using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;

namespace BeamController.Cli;

/// <summary>The flags that say which beam's pattern a cut or a map shows.</summary>
internal static class PatternOptions
{
    private static readonly NumberOption Angle = new("--angle", least: -90, most: 90)
    {
        Description = "Steer to so many degrees from boresight, toward +x.",
    };

    private static readonly NumberOption Theta = new("--theta", least: -180, most: 180)
    {
        Description = "Steer to so many degrees from +z; with --phi.",
    };

    private static readonly NumberOption Phi = new("--phi", least: -360, most: 360)
    {
        Description = "Degrees from +x toward +y; with --theta.",
    };

    private static readonly Option<string[]> Frequency = new("--frequency", "--frequencies")
    {
        Description = "Such as 28GHz; a cut takes several. Default: the design's, or the stored beam's.",
        HelpName = "LIST",
    };

    public static Option<string?> Beam { get; } =
        new("--beam") { Description = "A stored beam. Default: the design's first.", HelpName = "NAME" };

    public static NumberOption Floor { get; } =
        new("--floor", least: -200, most: -1)
        {
            Description = "The lowest level shown, in dB. With --dbi it counts from the peak.",
        };

    public static Option<string?> Failed { get; } =
        new("--failed") { Description = "Dead elements, by number or name.", HelpName = "LIST" };

    public static Option<bool> Dbi { get; } =
        new("--dbi") { Description = "Show the gain in dBi, which for isotropic elements is the directivity." };

    public static Option[] All =>
        [Angle, Theta, Phi, Beam, Frequency, .. ShapeOptions.All, .. HardwareOptions.All, Failed, Dbi, Floor];

    /// <summary>Reads the files that the flags name, and chooses the beam.</summary>
    public static PlotSubject Load(ParseResult parsed, int mostFrequencies)
    {
        var direction = ReadDirection(parsed);
        var frequenciesHz = ReadFrequencies(parsed, mostFrequencies);
        var command = OfflineCommand.Read(parsed);
        if (command is not null && parsed.GetValue(Beam) is not null)
        {
            throw new InputException(
                "A stored beam has its own weights. Give --beam without nulls, a taper or a command."
            );
        }

        if (command is { SaysWhere: true } && direction is not null)
            throw new InputException("The command says where the beam points. Leave out --angle, --theta and --phi.");

        var options = HardwareOptions.ReadFiles(parsed, Terminal.Warn);
        HardwareOptions.RequireProfileForWords(parsed);

        var path = CommonOptions.FindArray(parsed);
        var document = LoadDesign(path, options);
        var tables = HardwareOptions.CreateTables(parsed, document.Design, options);
        Terminal.WarnOfEach(tables?.Warnings() ?? []);

        var beams = command is null
            ? PlottedBeam.Choose(document, tables, direction, parsed.GetValue(Beam), frequenciesHz)
            : Commanded(command, document.Design, tables, direction, frequenciesHz);
        var title = $"{Path.GetFileNameWithoutExtension(path)}, {Describe(beams[0], command?.Aim ?? default)}";
        if (tables is not null)
            title += $", on {tables.Profile.Name}";

        var dead = ListFlags.Elements(Failed.Name, parsed.GetValue(Failed), document.Design.Layout);
        if (dead.Count > 0)
            title += $", {dead.Count} dead";

        var damaged = beams.Select(beam => beam.Without(dead));
        return new PlotSubject(title, [.. parsed.GetValue(Dbi) ? damaged.Select(beam => beam.InDbi()) : damaged]);
    }

    /// <summary>Reads a design, or works it out while its progress shows.</summary>
    public static DesignDocument LoadDesign(string path, DesignOptions options)
    {
        using var progress = new ProgressLine();
        return ArrayFile.Load(path, options with { Control = progress.Control() });
    }

    private static PlottedBeam[] Commanded(
        OfflineCommand command,
        ArrayDesign design,
        SteeringTables? tables,
        Direction? direction,
        double[] frequenciesHz
    )
    {
        var source = new OfflineBeams(command, design, tables, Terminal.Warn);
        PlottedBeam At(double frequencyHz)
        {
            var aim = command.SaysWhere ? source.OwnAim(frequencyHz) : direction ?? design.Layout.Broadside;
            return PlottedBeam.Of(source.Form(aim, frequencyHz), design, tables, aim, frequencyHz);
        }

        return [.. command.FrequenciesOr(frequenciesHz, design).Select(At)];
    }

    private static string Describe(PlottedBeam beam, in Aim commanded)
    {
        if (commanded.Given is { } given)
            return given.IsWords ? "given words" : "given weights";

        var shape = commanded.Shape;
        var taper = shape.TaperName.IsEmpty ? "" : $", taper {Spelling.Quote(shape.TaperName.ToString())}";
        var difference = shape.Difference is { } axis ? $", difference in {axis.ToString().ToLowerInvariant()}" : "";
        var nulls = shape.Nulls.Count switch
        {
            0 => "",
            1 => ", 1 null",
            _ => $", {shape.Nulls.Count} nulls",
        };
        return Describe(beam) + taper + difference + nulls;
    }

    private static string Describe(PlottedBeam beam)
    {
        if (beam.Name is not null)
            return $"beam {Spelling.Quote(beam.Name)}";

        var isInFrontInXZPlane = beam.Aim is { V: 0, W: >= 0 };
        return isInFrontInXZPlane
            ? $"steered to {beam.Aim.AngleDeg:+0.##;-0.##;0}°"
            : $"steered to theta {beam.Aim.ThetaDeg:0.##}°, phi {beam.Aim.PhiDeg:0.##}°";
    }

    private static Direction? ReadDirection(ParseResult parsed) =>
        (parsed.GetValue(Angle), parsed.GetValue(Theta), parsed.GetValue(Phi), parsed.GetValue(Beam)) switch
        {
            (null, null, null, _) => null,
            ({ } angleDeg, null, null, null) => Direction.FromAngleDeg(angleDeg),
            (null, { } thetaDeg, { } phiDeg, null) => Direction.FromThetaPhiDeg(thetaDeg, phiDeg),
            _ => throw new InputException("Give one of: --angle; --theta with --phi; --beam."),
        };

    private static double[] ReadFrequencies(ParseResult parsed, int most)
    {
        var lists = parsed.GetValue(Frequency) ?? [];
        double[] frequenciesHz = [.. lists.SelectMany(list => ListFlags.Frequencies(Frequency.Name, list)).Distinct()];
        if (frequenciesHz.Length > most)
            throw new InputException($"--frequency has {frequenciesHz.Length} values. Give this plot at most {most}.");
        return frequenciesHz;
    }
}
