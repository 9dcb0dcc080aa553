using System.Text.Json;

namespace BeamController.Control;

/// <summary>Reads a command's sweep: its dwell time, and a list of points or a raster.</summary>
internal static class SweepParser
{
    public const int MostPoints = 4096;

    public static readonly string TooManyPoints = Invariant($"A sweep may have at most {MostPoints} points.");

    public static void Read(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        var isObject = message.Expect(field, JsonTokenType.StartObject, "an object", ref draft);
        if (!isObject)
            return;

        message.ReadMembers(FieldTable.OfSweep, ref draft);
        Finish(ref draft);
    }

    public static void ReadPoints(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        var isArray = message.Expect(field, JsonTokenType.StartArray, "a list", ref draft);
        if (!isArray)
            return;

        while (message.Json.Read() && message.Json.TokenType != JsonTokenType.EndArray)
        {
            var isObject = message.Expect(field, JsonTokenType.StartObject, "a list of objects", ref draft);
            if (!isObject)
                continue;
            if (draft.SweepPoints?.Count == MostPoints)
                draft.Fail(ErrorCodes.TooLarge, TooManyPoints);
            if (draft.Error is not null)
            {
                message.Json.Skip();
                continue;
            }

            var point = default(CommandDraft);
            message.ReadMembers(FieldTable.OfSweepPoint, ref point);
            AddPoint(ref point, ref draft);
        }
    }

    /// <summary>
    /// Completes a point as if it were a command, and adds it to the sweep, whose fault its fault becomes.
    /// </summary>
    public static void AddPoint(ref CommandDraft point, ref CommandDraft sweep)
    {
        sweep.SweepPoints ??= [];
        PointingRules.Complete(ref point);
        if (point.Error is { } error)
            sweep.Fail(error.Code, Invariant($"Point {sweep.SweepPoints.Count} of the sweep: {error.Message}"));
        sweep.SweepPoints.Add(point.Command.Aim);
    }

    /// <summary>Makes the command's sweep from the points that were added.</summary>
    public static void Finish(ref CommandDraft draft)
    {
        var hasOneSource = draft.Has(Field.Points) != draft.Has(Field.Raster);
        var hasOnePace = draft.Has(Field.DwellMs) != draft.Has(Field.Trigger);
        if (!hasOneSource || !hasOnePace || draft.SweepPoints is null)
        {
            draft.Fail(
                ErrorCodes.BadValue,
                "A sweep needs dwellMs or else trigger, and either a list of points or a raster."
            );
            return;
        }

        // Every pose would change the beams, and a sequence that is loaded again loses its place among the pulses.
        if (draft.Has(Field.Trigger) && draft.SweepPoints.Exists(point => point.IsWorldFixed))
            draft.Fail(ErrorCodes.BadPointing, "A triggered sweep takes only stored sets and the array's own angles.");

        // A dwell out of range is refused later, with all other numbers, and must not overflow before that.
        var dwellMs = Math.Clamp(draft[Field.DwellMs], 0, FieldTable.Row(Field.DwellMs).Most);
        draft.Command.Sweep = new SweepPlan(
            [.. draft.SweepPoints],
            TimeSpan.FromMilliseconds(dwellMs),
            draft.IsTrue(Field.Loop),
            draft.Has(Field.Trigger)
        );
    }
}
