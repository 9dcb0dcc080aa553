using System.Text.Json.Nodes;
using BeamController.Analysis;
using BeamController.Arrays;
using BeamController.Cli;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Plots;

namespace BeamController.OverTheAir;

/// <summary>Prints and draws what a calibration over the air has found.</summary>
/// <param name="BeamDb">
/// The beam's measured level toward the last source, or null where only saved readings were solved.
/// </param>
internal sealed record AirResult(AirSurvey Survey, AirSetUp SetUp, (double Before, double After)? BeamDb)
{
    // A beam that falls this far short of its prediction has met something that the probes did not.
    private const double NotableShortfallDb = 1.5;

    // Levelling the gains of an ordinary board costs less than this.
    private const double NotableLossDb = 3;

    public void Print(bool asJson)
    {
        string[] warnings = [.. AirReport.Warnings(Survey), .. ShortfallWarnings()];
        if (asJson)
            PrintJson(warnings);
        else
            PrintText();
        Terminal.WarnOfEach(warnings);
    }

    /// <summary>
    /// Draws the beam toward the last source, with the old words and the new, on the board as it was measured.
    /// </summary>
    public void Draw(Picture picture)
    {
        var frequencyHz = Survey.Fits[0].FrequencyHz;
        var far = new AirSource(Survey.Fits[^1].Source.Direction);
        var (before, after) = Fields(far, frequencyHz);
        var cut = CutData.Of([new PlottedBeam(Name: null, far.Direction, after, Quantised: before, Mask: null)]);
        cut = cut with
        {
            Ideal = [cut.Ideal[0] with { Label = "After" }],
            Quantised = [cut.Quantised[0] with { Label = "Before" }],
        };
        var title = $"From the measured errors: the beam at {far}, {Units.FormatFrequency(frequencyHz)}";
        picture.Write(() => PlotTables.Of(cut), () => CutChart.Draw(picture, title, cut, floorDb: -50));
    }

    private (FarField Before, FarField After) Fields(AirSource source, double frequencyHz) =>
        (
            Survey.FieldOf(Survey.Focus(source, frequencyHz, SetUp.Loaded, isCorrected: false), frequencyHz),
            Survey.FieldOf(Survey.Focus(source, frequencyHz, Survey.Calibration, isCorrected: true), frequencyHz)
        );

    private IEnumerable<string> ShortfallWarnings()
    {
        if (BeamDb is not { } measured)
            yield break;

        if (measured.Before - measured.After > NotableLossDb)
        {
            yield return $"The beam reads {measured.Before - measured.After:0.#} dB lower with this calibration. "
                + "Unless a weak channel has the others turned down that far, do not load it.";
        }

        var last = Survey.Fits[^1];
        var predictedDb = last.PredictDb(
            Survey.Board,
            Survey.Focus(last.Source, last.FrequencyHz, Survey.Calibration, isCorrected: true)
        );
        if (predictedDb - measured.After > NotableShortfallDb)
        {
            yield return $"The calibrated beam is {predictedDb - measured.After:0.#} dB weaker than "
                + "the readings predict. "
                + "The meter may saturate on a whole beam, or the gain words may not do what the profile says.";
        }
    }

    /// <summary>Returns the sections of the profile that have to change, or null if none has.</summary>
    private JsonObject? ProfileCorrection()
    {
        if (Survey.TrueWiring is not { NeedsCorrection: true } wiring)
            return null;

        JsonObject ChipOf(Chip chip)
        {
            var section =
                SetUp.Profile.Wire is SpiWire
                    ? new JsonObject { ["select"] = chip.Select, ["address"] = chip.Address }
                    : [];
            section["ports"] = new JsonArray([
                .. chip.Ports.Select(port => port is { } stated ? JsonValue.Create(wiring.TruePorts[stated]) : null),
            ]);
            return section;
        }

        var sections = new JsonObject();
        if (wiring.IsSenseWrong && ProfileFile.SenseOf(SetUp.Settings.Controller.ProfilePath) is { } sense)
            sections["phase"] = new JsonObject { ["sense"] = sense == PhaseSense.Lead ? "lag" : "lead" };
        if (wiring.MovedPorts > 0)
            sections["wiring"] = new JsonArray([.. Survey.Board.Wiring.Chips.Select(ChipOf)]);
        return sections;
    }

    private void PrintText()
    {
        Terminal.Table(AirReport.Channels(Survey));
        Console.WriteLine();
        Terminal.Table(AirReport.Stages(Survey));
        Console.WriteLine();
        if (BeamDb is { } beam)
        {
            Console.WriteLine(
                $"The beam toward the source read {beam.Before:0.00} dB before and {beam.After:0.00} dB "
                    + $"after: {beam.After - beam.Before:+0.00;-0.00} dB."
            );
        }

        Console.WriteLine(AirReport.DescribeWiring(Survey));
        if (ProfileCorrection() is not { Count: > 0 } sections)
            return;

        Console.WriteLine("Change these in the profile, or put them in a new one that extends it:");
        Console.WriteLine(
            string.Join(",\n", sections.Select(section => $"  \"{section.Key}\": {WithALineAChip(section.Value!)}"))
        );
    }

    private static string WithALineAChip(JsonNode section) =>
        section is JsonArray { Count: > 0 } chips && chips[0] is JsonObject
            ? $"[\n    {string.Join(",\n    ", chips.Select(chip => chip!.ToJsonString()))}\n  ]"
            : section.ToJsonString();

    private void PrintJson(string[] warnings) =>
        Terminal.Json(json =>
        {
            AirReport.Channels(Survey).WriteTo(json, "channels");
            AirReport.Stages(Survey).WriteTo(json, "stages");
            json.WriteFigure("beamBeforeDb", BeamDb?.Before);
            json.WriteFigure("beamAfterDb", BeamDb?.After);
            json.WriteStartObject("wiring");
            json.WriteString("summary", AirReport.DescribeWiring(Survey));
            json.WriteBoolean("settled", Survey.Wiring is { IsConclusive: true, UnsurePorts: 0 });
            json.WriteBoolean("senseWrong", Survey.TrueWiring.IsSenseWrong);
            json.WritePropertyName("profile");
            (ProfileCorrection() ?? []).WriteTo(json);
            json.WriteEndObject();
            json.WriteStrings("warnings", warnings);
        });
}
