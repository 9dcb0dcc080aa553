using System.CommandLine;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Synthesis;

namespace BeamController.Cli;

/// <summary><c>beamctl advise</c> finds the smallest lines or panels that meet a specification.</summary>
internal static class AdviseCommand
{
    // Without a file or a profile everything is in wavelengths, and any frequency will do.
    private const double AnyFrequencyHz = 10e9;

    private static readonly FrequencyOption Frequency = new("--frequency")
    {
        Description = "The design frequency. Needed with --out and --profile.",
    };

    private static readonly Option<string?> Out = new("--out")
    {
        Description = "Write the chosen array file here.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> Planar = new("--planar")
    {
        Description = "Weigh flat panels, over the whole scan cone, in place of lines.",
    };

    private static readonly Option<string?> Take = CreateTakeOption();

    public static Command Create()
    {
        var command = new Command(
            "advise",
            "Find the smallest lines or panels that meet a specification, and choose one."
        )
        {
            SpecificationOptions.All,
            Planar,
            Frequency,
            HardwareOptions.Profile,
            Out,
            Take,
            CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static Option<string?> CreateTakeOption()
    {
        var option = new Option<string?>("--take") { Description = "Write this family's array instead." };
        return option.AcceptOnlyFromAmong([.. LineSearch.FamilyNames, .. PanelSearch.FamilyNames]);
    }

    private static int Run(ParseResult parsed)
    {
        var wanted = SpecificationOptions.Read(parsed);
        var frequencyHz = parsed.GetValue(Frequency);
        var outPath = parsed.GetValue(Out);
        var profilePath = parsed.GetValue(HardwareOptions.Profile);
        CommonOptions.RefuseOverwriting(outPath, profilePath);
        if (frequencyHz is null && (outPath is not null || profilePath is not null))
            throw new InputException("--out and --profile need --frequency, such as 28GHz.");

        var profile = HardwareOptions.ReadProfile(parsed);
        var isPlanar = parsed.GetValue(Planar);
        var family = parsed.GetValue(Take);
        if (family is not null && isPlanar != PanelSearch.FamilyNames.Contains(family))
        {
            throw new InputException(
                isPlanar
                    ? $"--take {family} is a line. Leave out --planar."
                    : $"--take {family} is a panel. Add --planar."
            );
        }

        var advice = Consult(wanted, isPlanar, frequencyHz ?? AnyFrequencyHz, profile);
        var designs = AdviceReport.Of(advice.Proposals, profile);
        var taken = family is null ? advice.Choice : ProposalOf(advice, family);
        if (parsed.GetValue(CommonOptions.Json))
            PrintJson(advice, designs, taken);
        else
            PrintText(advice, designs, taken);

        if (advice.Choice is null)
            return ExitCodes.NotMet;
        if (taken is null)
            throw new InputException($"No {family} array fits. Leave out --take.");

        if (!SpecificationOptions.HasScan(parsed))
        {
            Terminal.Warn(
                "These hold at broadside only, and may show grating lobes once steered. "
                    + "Give --scan for an array that is to be steered."
            );
        }

        if (isPlanar)
            WarnOfLostDirectivity(advice, taken);
        if (outPath is not null)
            TextFile.WriteWhole(outPath, taken.ToFile());
        return ExitCodes.Done;
    }

    /// <summary>Warns where few elements are bought with power that goes into a floor of side lobes.</summary>
    private static void WarnOfLostDirectivity(Consultation advice, IProposal taken)
    {
        const double NotableLossDb = 1.5;
        static double DirectivityDbi(IProposal proposal)
        {
            var field = proposal.Design.SteeredField(Direction.Boresight, proposal.Design.FrequencyHz).Quickened();
            return Units.PowerToDb(4 * Math.PI * field.PowerAt(Direction.Boresight) / RadiatedPower.Total(field));
        }

        var best = advice.Proposals.MaxBy(DirectivityDbi)!;
        var lossDb = DirectivityDbi(best) - DirectivityDbi(taken);
        if (lossDb > NotableLossDb)
        {
            Terminal.Warn(
                $"The {taken.Family} array has {lossDb:0.#} dB less directivity than the {best.Family} "
                    + $"one. If gain matters, add --take {best.Family}."
            );
        }
    }

    private static Consultation Consult(
        Specification wanted,
        bool isPlanar,
        double frequencyHz,
        HardwareProfile? profile
    )
    {
        using var progress = new ProgressLine();
        IArraySearch search = isPlanar
            ? new PanelSearch(wanted, frequencyHz, profile, progress.Control())
            : new LineSearch(wanted, frequencyHz, profile, progress.Control());
        return new Consultation(search, profile);
    }

    private static IProposal? ProposalOf(Consultation advice, string family) =>
        advice.Proposals.FirstOrDefault(proposal => proposal.Family == family);

    private static void PrintJson(Consultation advice, ReportTable designs, IProposal? taken)
    {
        var relaxations = ReportTable.Of(
            advice.Relaxations,
            (new("flag", "Limit"), relaxation => SpecificationOptions.FlagOf(relaxation.Limit)),
            (new("nearest", "Nearest that works", Decimals: 3), relaxation => relaxation.Value)
        );
        Terminal.Json(json =>
        {
            designs.WriteTo(json, "designs");
            json.WriteString("choice", advice.Choice is null ? null : advice.Choice.Family);
            json.WriteString("reason", advice.Reason);
            relaxations.WriteTo(json, "relaxations");
            json.WriteString("taken", taken is null ? null : taken.Family);
        });
    }

    private static void PrintText(Consultation advice, ReportTable designs, IProposal? taken)
    {
        if (advice.Choice is null)
        {
            var changes = advice.Relaxations.Select(relaxation =>
                $"\n  {SpecificationOptions.FlagOf(relaxation.Limit)} {relaxation.Value}"
            );
            Console.WriteLine(advice.Reason + string.Concat(changes));
            return;
        }

        Terminal.Table(designs);
        foreach (var family in advice.FamiliesThatDoNotFit)
            Console.WriteLine($"No {family} array fits.");

        var choice = advice.Choice.Family;
        if (taken == advice.Choice)
        {
            Console.WriteLine($"\nTake the {choice} array. {advice.Reason}");
        }
        else if (taken is not null)
        {
            var asked = taken.Family;
            Console.WriteLine($"\nThe {asked} array is taken, as --take asks. Without it, the {choice} one would be.");
        }
    }
}
