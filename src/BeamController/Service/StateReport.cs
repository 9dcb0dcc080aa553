using System.Text.Json;
using BeamController.Arrays;
using BeamController.Control;
using BeamController.Formats;
using BeamController.Hardware;
using BeamController.Settings;

namespace BeamController.Service;

/// <summary>Writes the controller's state as the JSON that users see.</summary>
internal sealed class StateReport(AppSettings settings)
{
    private const int AzimuthDecimals = 6;

    // A billionth of a degree is about a tenth of a millimetre on the ground.
    private const int CoordinateDecimals = 9;

    /// <summary>Writes what the controller can be asked for.</summary>
    public void WriteInfo(Utf8JsonWriter json, BeamPlanner planner) => InfoReport.Write(json, settings, planner);

    /// <summary>Writes what the controller is doing.</summary>
    public void Write(Utf8JsonWriter json, ControllerState state)
    {
        var tables = state.Planner.Tables;
        json.WriteStartObject();
        WriteBeam(json, state);
        WriteActivity(json, state.Activity);
        json.WriteStrings("warnings", state.Warnings);
        WritePose(json, state.Pose);
        WriteCalibration(json, tables.Calibration);
        WriteElementsOff(json, tables.Design.Layout);
        LinkReport.Write(json, settings.FrontEnd.Link, state);
        json.WriteEndObject();
    }

    private static void WriteBeam(Utf8JsonWriter json, ControllerState state)
    {
        if (state.Beam is not { } confirmed)
        {
            json.WriteNull("beam");
            return;
        }

        json.WriteStartObject("beam");
        confirmed.Id.WriteAsId(json);
        if (confirmed.Beam.Set is { } set)
            json.WriteString("name", set.Beam.Name);
        if (confirmed.Beam.Direction is { } direction)
        {
            // An azimuth just short of north rounds to 360, which is written as 0.
            var azimuthDeg = Math.Round(state.Bearing.AzimuthDeg, AzimuthDecimals) % 360;
            json.WriteDirection(direction);
            json.WriteFigure("azimuthDeg", azimuthDeg);
            json.WriteFigure("elevationDeg", state.Bearing.ElevationDeg);
        }

        WriteShape(json, confirmed.Beam, state.Shape);
        json.WriteBoolean("muted", confirmed.Beam.IsMuted);
        json.WriteNumber("frequencyHz", confirmed.Beam.FrequencyHz);
        json.WriteString("appliedAt", confirmed.AppliedAt);
        json.WriteBoolean("live", state.IsLive);
        json.WriteBoolean("confirmed", state.FrontEndConfirms);
        json.WriteEndObject();
    }

    private static void WriteShape(Utf8JsonWriter json, Beam beam, ShapeReport report)
    {
        if (beam.Given is not null)
            json.WriteBoolean("given", true);
        if (beam.Shape.Taper is { } taper)
            json.WriteString("taper", taper.Name);
        if (beam.Shape.Difference is { } axis)
            json.WriteString("difference", axis.ToString().ToLowerInvariant());

        var nulls = beam.Shape.Nulls;
        if (nulls.Count == 0)
            return;

        var depthsDb = report.ListDepthsDb();
        json.WriteObjects("nulls", nulls.Items.ToArray().Index(), spot =>
        {
            json.WriteDirection(spot.Item.Direction);
            json.WriteFigure("widthDeg", spot.Item.WidthDeg);
            json.WriteFigure(
                "depthDb",
                spot.Index < depthsDb.Length ? depthsDb[spot.Index] : null,
                ResultReport.DepthDecimals
            );
            json.WriteBoolean("held", !spot.Item.IsInMainLobe && report.Outcome == ShapeOutcome.Formed);
        });
    }

    private static void WriteActivity(Utf8JsonWriter json, Activity activity)
    {
        json.WriteString("mode", activity.Mode.ToString().ToLowerInvariant());
        json.WriteString("wantedMode", activity.WantedMode.ToString().ToLowerInvariant());
        json.WriteString("blockedBy", activity.BlockedBy);
        json.WriteFigure("sweepPoint", activity.SweepPoint);
        json.WriteBoolean("sweepOnBoard", activity.IsSweepOnBoard);
        json.WriteNumber("sweepRestarts", activity.SweepRestarts);
        json.WriteNumber("timedWaiting", activity.TimedWaiting);
        json.WriteBoolean("trackerSilent", activity.IsTrackerSilent);
        json.WriteNumber("duplicates", activity.Duplicates);
    }

    private static void WritePose(Utf8JsonWriter json, PoseState state)
    {
        var (position, attitude) = state.Pose;
        json.WriteStartObject("pose");
        json.WriteString("source", state.IsLive ? "topic" : "settings");
        json.WriteBoolean("stale", state.IsStale);
        json.WriteFigure("latitudeDeg", position?.LatitudeDeg, CoordinateDecimals);
        json.WriteFigure("longitudeDeg", position?.LongitudeDeg, CoordinateDecimals);
        json.WriteFigure("altitudeM", position?.AltitudeM);
        json.WriteFigure("headingDeg", attitude.HeadingDeg);
        json.WriteFigure("pitchDeg", attitude.PitchDeg);
        json.WriteFigure("rollDeg", attitude.RollDeg);
        if (state.Error is { } error)
            json.WriteString("error", error);
        json.WriteEndObject();
    }

    private static void WriteCalibration(Utf8JsonWriter json, Calibration? calibration)
    {
        if (calibration is null)
        {
            json.WriteNull("calibration");
            return;
        }

        json.WriteStartObject("calibration");
        json.WriteString("name", calibration.Name);
        json.WriteString("checksum", calibration.Checksum);
        json.WriteEndObject();
    }

    private static void WriteElementsOff(Utf8JsonWriter json, ArrayLayout layout)
    {
        var elementsOff = layout.Elements.Index().Where(element => element.Item.IsOff);
        json.WriteNumbers("elementsOff", elementsOff.Select(element => element.Index));
    }
}
