using System.CommandLine;
using System.Text;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary><c>beamctl analyze</c> tabulates the beam over scan angle and frequency.</summary>
internal static class AnalyzeCommand
{
    private const string DefaultAngles = "-60:60:15";

    private static readonly double[] AroundBroadsideDeg = [-30, -15, 0, 15, 30];

    private static readonly Option<string?> Angles = new("--angles")
    {
        Description = $"Scan angles in degrees, as 0,30 or FROM:TO:STEP; {DefaultAngles} by default.",
        HelpName = "LIST",
    };

    private static readonly NumberOption Phi = new("--phi", least: -360, most: 360)
    {
        Description = "The plane of the scan, in degrees from +x toward +y.",
    };

    private static readonly Option<string?> Frequencies = new("--frequencies", "--frequency")
    {
        Description = "As 9GHz,10GHz or FROM:TO:STEP; the design's by default.",
        HelpName = "LIST",
    };

    private static readonly Option<string?> Failed = new("--failed")
    {
        Description = "Dead elements, by number or name, as 3,17.",
        HelpName = "LIST",
    };

    private static readonly Option<bool> Csv = new("--csv") { Description = "Print CSV alone." };

    public static Command Create()
    {
        var command = new Command(
            "analyze",
            "Tabulate the beam over scan angle and frequency, with words, errors and failed elements."
        )
        {
            CommonOptions.ArrayArgument,
            Angles,
            Phi,
            Frequencies,
            ShapeOptions.All,
            HardwareOptions.All,
            Failed,
            ChannelErrorOptions.All,
            CommonOptions.Json,
            Csv,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        if (parsed.GetValue(Csv) && parsed.GetValue(CommonOptions.Json))
            throw new InputException("Give --json or --csv, not both.");

        // The flags are checked before the design is read, since working that out may take long.
        HardwareOptions.RequireProfileForWords(parsed);
        var errors = ChannelErrorOptions.Read(parsed);
        var scan = ReadScan(parsed);

        var warnings = new List<string>();
        var table = Analyse(parsed, scan, errors, warnings);
        Print(parsed, table, warnings);
        Terminal.WarnOfEach(warnings);
        return ExitCodes.Done;
    }

    private static Scan ReadScan(ParseResult parsed)
    {
        var angles = parsed.GetValue(Angles);
        var anglesDeg = ListFlags.Numbers(Angles.Name, angles ?? DefaultAngles, least: -180, most: 180);
        if (parsed.GetValue(Frequencies) is not { } frequencies)
            return new Scan(anglesDeg, FrequenciesHz: null);

        var frequenciesHz = ListFlags.Frequencies(Frequencies.Name, frequencies);
        if (angles is not null && anglesDeg.Length * frequenciesHz.Length > ScanLimits.MostBeams)
        {
            throw new InputException(
                $"--angles times --frequencies may make at most {ScanLimits.MostBeams} beams. Give fewer."
            );
        }

        return new Scan(anglesDeg, frequenciesHz);
    }

    /// <summary>Reads the files and measures the beams, and adds the warnings of each step to the list.</summary>
    private static ReportTable Analyse(ParseResult parsed, Scan scan, ChannelErrors? errors, List<string> warnings)
    {
        using var progress = new ProgressLine();
        var command = OfflineCommand.Read(parsed);
        var options = HardwareOptions.ReadFiles(parsed, warnings.Add) with { Control = progress.Control() };
        var document = ArrayFile.Load(CommonOptions.FindArray(parsed), options);
        if (document.Shortfalls.Count > 0)
            warnings.Add($"The design misses its specification: {document.Shortfalls[0]}");

        var design = document.Design;
        var failedElements = ListFlags.Elements(Failed.Name, parsed.GetValue(Failed), design.Layout);
        var tables = HardwareOptions.CreateTables(parsed, design, options);
        var source = command is null ? null : new OfflineBeams(command, design, tables, warnings.Add);
        var points = command is null
            ? ChoosePoints(parsed, design, scan)
            : ChoosePoints(parsed, design, scan, command, source!);
        ScanLimits.RequireFewEnoughBeams(points.Length);

        var analysis = new ScanAnalysis(design, tables, failedElements, errors) { Source = source };
        var rows = analysis.Run(points, options.Control);
        if (rows.TrueForAll(row => row.Figures is null))
            throw new InputException(analysis.Warnings.First());

        warnings.AddRange(tables?.Warnings() ?? []);
        warnings.AddRange(analysis.Warnings);
        return AnalysisReport.Of(design, rows);
    }

    private static ScanPoint[] ChoosePoints(ParseResult parsed, ArrayDesign design, Scan scan)
    {
        if (design.Beams.IsEmpty)
        {
            return ScanPoint.Over(
                design,
                AnglesFor(design.Layout, parsed, scan),
                parsed.GetValue(Phi),
                scan.FrequenciesHz
            );
        }

        if (parsed.GetValue(Angles) is not null || parsed.GetValue(Phi) is not null)
        {
            throw new InputException(
                "This design is analysed on its stored sets, which have their own directions. "
                    + "Leave out --angles and --phi."
            );
        }

        return ScanPoint.OfSets(design, scan.FrequenciesHz);
    }

    private static ScanPoint[] ChoosePoints(
        ParseResult parsed,
        ArrayDesign design,
        Scan scan,
        OfflineCommand command,
        OfflineBeams source
    )
    {
        var frequenciesHz = command.FrequenciesOr(scan.FrequenciesHz, design);
        if (!command.SaysWhere)
            return ScanPoint.Over(design, AnglesFor(design.Layout, parsed, scan), parsed.GetValue(Phi), frequenciesHz);
        if (parsed.GetValue(Angles) is not null || parsed.GetValue(Phi) is not null)
            throw new InputException("The command says where the beam points. Leave out --angles and --phi.");
        return [.. frequenciesHz.Select(frequencyHz => new ScanPoint(source.OwnAim(frequencyHz), frequencyHz))];
    }

    /// <summary>
    /// Returns the angles, of which the usual ones lie to both sides of the way that a curved array faces.
    /// </summary>
    private static double[] AnglesFor(ArrayLayout layout, ParseResult parsed, Scan scan)
    {
        if (parsed.GetValue(Angles) is null && layout.Facing is not null)
        {
            return
            [
                .. AroundBroadsideDeg.Select(deg =>
                    Math.Round(Math.IEEERemainder(layout.Broadside.ThetaDeg + deg, 360), 2)
                ),
            ];
        }

        return scan.AnglesDeg;
    }

    private static void Print(ParseResult parsed, ReportTable table, List<string> warnings)
    {
        if (parsed.GetValue(CommonOptions.Json))
        {
            Terminal.Json(json =>
            {
                table.WriteTo(json, "rows");
                json.WriteStrings("warnings", warnings);
            });
        }
        else if (parsed.GetValue(Csv))
        {
            Terminal.Bytes(Encoding.UTF8.GetBytes(table.ToCsv()));
        }
        else
        {
            Terminal.Table(table);
        }
    }

    /// <summary>The angles and frequencies that were asked for. Without frequencies, the design's are taken.</summary>
    private sealed record Scan(double[] AnglesDeg, double[]? FrequenciesHz);
}
