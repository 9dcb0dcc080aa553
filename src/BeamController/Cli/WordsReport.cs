using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Service;

namespace BeamController.Cli;

/// <summary>Writes the words that the service would send for a command, or the error that it would give.</summary>
/// <param name="showsWire">Whether the beam's messages are added.</param>
internal sealed class WordsReport(BeamPlanner planner, Platform platform, bool showsWire)
{
    private static readonly CommandError NothingWaits = new(ErrorCodes.NotWaiting, "Offline, no command waits.");

    private readonly WireProtocol? _protocol = showsWire ? planner.Tables.CreateProtocol() : null;

    public void Write(Utf8JsonWriter json, byte[] commandJson)
    {
        var error = CommandParser.Parse(commandJson, out var command, planner.MaxCommandBytes);
        if (command.Cancels)
            error ??= NothingWaits;

        // There is no clock here: a track stands where it was measured, or is carried on to applyAt.
        var situation = platform.At(command.ApplyAt ?? command.Aim.MeasuredAt ?? default);
        error ??= planner.Plan(command, situation, out _, out _);

        json.WriteStartObject();
        if (!command.Id.IsEmpty)
            command.Id.WriteAsId(json);
        if (error is not null)
            error.WriteTo(json);
        else if (command.Sweep is { } sweep)
            json.WriteObjects("points", sweep.Points, point => WriteBeam(json, point, situation, saysWhere: true));
        else
            WriteBeam(json, command.Aim, situation, saysWhere: false);
        json.WriteEndObject();
    }

    private void WriteBeam(Utf8JsonWriter json, Aim aim, Situation situation, bool saysWhere)
    {
        var words = planner.Tables.CreateWords();
        var error = planner.Plan(aim, situation, out var beam);
        var report = error is null ? beam.WriteWords(planner.Tables, words) : default;
        error ??= ShapeErrors.OfSearch(report);
        if (error is not null)
        {
            error.WriteTo(json);
            return;
        }

        ResultReport.WriteStored(json, beam.Set?.Beam);
        if (saysWhere)
            WritePlace(json, beam);
        ResultReport.WriteShape(json, report);
        if (BeamWarnings.Of(beam, report, planner.Tables) is { } warning)
            json.WriteString("warning", warning);
        json.WriteWords(planner.Tables.InChannelOrder(words));
        if (_protocol is not null)
            json.WriteStrings("wire", _protocol.Describe(words));
    }

    private static void WritePlace(Utf8JsonWriter json, in Beam beam)
    {
        json.WriteNumber("frequencyHz", beam.FrequencyHz);

        // A stored set has given its own direction already.
        if (beam is { Set: null, Direction: { } direction })
            ResultReport.WriteDirection(json, direction);
    }
}
