using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary><c>beamctl design</c> works out an array file's design, measures it, and prints or saves it.</summary>
internal static class DesignCommand
{
    private const int MostShortfallsShown = 10;

    private static readonly Option<string?> Out = new("--out")
    {
        Description = "Save the design here, or with a .csv name its positions and amplitudes.",
        HelpName = "FILE",
    };

    public static Command Create()
    {
        var command = new Command("design", "Work out an array's positions and amplitudes, and measure its pattern.")
        {
            CommonOptions.ArrayArgument,
            CommonOptions.Json,
            Out,
            HardwareOptions.Profile,
            HardwareOptions.Calibration,
            RefineOptions.All,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var arrayPath = CommonOptions.FindArray(parsed);
        var outPath = parsed.GetValue(Out);
        var profilePath = parsed.GetValue(HardwareOptions.Profile);
        var calibrationPath = parsed.GetValue(HardwareOptions.Calibration);
        CommonOptions.RefuseOverwriting(outPath, arrayPath, profilePath, calibrationPath);

        var options = HardwareOptions.ReadFiles(parsed, Terminal.Warn);
        if (options is { Profile: null, Calibration: not null })
            throw new InputException("--calibration changes the words, so it needs --profile.");

        var document = WorkOut(arrayPath, options, RefineOptions.Read(parsed));
        var metrics = DesignMetrics.Of(document.Design, Terminal.Warn);
        metrics = metrics with { Quantisers = CompareQuantisers(document.Design, options) };

        if (outPath is not null)
            Save(document, metrics, outPath);
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.Bytes(DesignFile.ToJson(document, metrics, folder: null));
        else
            DesignReport.Print(document, metrics);

        if (document.Report is { Status: SynthesisStatus.Cancelled })
            Terminal.Warn("Stopped early. This is the best result so far.");
        foreach (var shortfall in document.Shortfalls.Take(MostShortfallsShown))
            Console.Error.WriteLine($"not met: {Spelling.Printable(shortfall)}");
        return document.Shortfalls.Count == 0 ? ExitCodes.Done : ExitCodes.NotMet;
    }

    private static void Save(DesignDocument document, DesignMetrics metrics, string path)
    {
        if (!ReportCsv.IsCsv(path))
        {
            document.Save(path, metrics);
            return;
        }

        ElementTable.Of(document.Design).SaveCsv(path);
        if (!document.Design.Beams.IsEmpty)
        {
            Terminal.Warn(
                "A CSV holds no stored sets. Save those with a .json name, or write them with 'beamctl export'."
            );
        }
    }

    /// <summary>Works the design out and refines it if asked. Ctrl-C stops either at its best so far.</summary>
    private static DesignDocument WorkOut(string arrayPath, DesignOptions options, RefinementOptions? refinement)
    {
        using var stop = new StopSignal();
        using var progress = new ProgressLine();
        options = options with { Control = progress.Control(stop.Token) };
        var document = ArrayFile.Load(arrayPath, options).Reviewed(options);
        if (refinement is null)
            return document;

        var refined = document.Refine(refinement, options.Control);

        progress.Erase();
        var interruption = stop.Token.IsCancellationRequested ? " It was stopped early." : "";
        Console.Error.WriteLine(DescribeRefinement(document.Design, refined, refinement) + interruption);
        WarnOfNarrowGap(refined.Design, refinement.MinSpacingWavelengths);
        if (
            !document.Design.Tapers.IsEmpty
            && !refined.Design.Layout.Positions.SequenceEqual(document.Design.Layout.Positions)
        )
        {
            Terminal.Warn(
                "The named tapers keep the amplitudes that were made for the old positions. "
                    + "Check them with 'beamctl analyze --taper'."
            );
        }

        return document with
        {
            Design = refined.Design,
        };
    }

    private static void WarnOfNarrowGap(ArrayDesign refined, double? wantedWavelengths)
    {
        const double RoundingShare = 1 - 1e-9;

        var gapWavelengths = refined.Layout.MinSpacingM() / Units.WavelengthM(refined.FrequencyHz);
        if (gapWavelengths < RoundingShare * wantedWavelengths)
        {
            Terminal.Warn(
                $"The least gap is {gapWavelengths:0.###} wavelengths, which is under --min-spacing. "
                    + "Refining could not part the elements that far. Start from a wider layout."
            );
        }
    }

    private static string DescribeRefinement(ArrayDesign start, Refinement refined, RefinementOptions options)
    {
        if (refined.EndDb < refined.StartDb)
        {
            return $"Refined: side lobes within {options.ScanDeg} deg of scan "
                + $"went from {refined.StartDb:F2} to {refined.EndDb:F2} dB."
                + DescribePrice(start, refined.Design);
        }

        return "Refining found nothing better, so the design is unchanged. Its limits may leave too little room: "
            + "try a smaller --min-spacing or --scan, or a larger --max-widening.";
    }

    /// <summary>Says what the lower lobes cost at broadside, as far as both patterns can be measured.</summary>
    private static string DescribePrice(ArrayDesign start, ArrayDesign refined)
    {
        var before = DesignMetrics.Of(start).Pattern;
        var after = DesignMetrics.Of(refined).Pattern;
        static string Change(string figure, double? from, double? to, string unit) =>
            from is null || to is null ? "" : $" The {figure} went from {from:F2} to {to:F2} {unit}.";

        return Change("first-null width", before?.FirstNullWidthDeg, after?.FirstNullWidthDeg, "deg")
            + Change("directivity", before?.DirectivityDbi, after?.DirectivityDbi, "dBi");
    }

    private static ReportTable? CompareQuantisers(ArrayDesign design, DesignOptions options)
    {
        if (options.Profile is null)
            return null;

        var tables = new SteeringTables(design, options.Profile, options.Calibration);
        Terminal.WarnOfEach(tables.Warnings());
        using var progress = new ProgressLine();
        return QuantiserReport.Of(tables, Terminal.Warn, progress.Control());
    }
}
