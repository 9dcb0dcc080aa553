namespace BeamController.Control;

/// <summary>
/// Puts a <see cref="BeamCommand"/> into the fields that its JSON would give, so that one set of rules checks both.
/// </summary>
internal static class TypedCommands
{
    private static readonly FieldSet Rates = FieldSet.Of(
        Field.AngleRateDegPerS,
        Field.ThetaRateDegPerS,
        Field.PhiRateDegPerS,
        Field.AzimuthRateDegPerS,
        Field.ElevationRateDegPerS
    );

    private static readonly FieldSet Motion = Rates | FieldTable.OfVelocity;

    /// <summary>Converts a command, and checks all that does not depend on the array.</summary>
    /// <param name="command">After an error it still has the id, if that was good.</param>
    /// <returns>Null for a good command.</returns>
    public static CommandError? Convert(BeamCommand typed, out SteerCommand command, GivenBeamPool? givenBeams = null)
    {
        var draft = Draft(typed, givenBeams);
        if (typed.Marker == Field.Sweep)
            AddSweep(typed, ref draft);

        PointingRules.Complete(ref draft);
        command = draft.Command;
        return draft.Error;
    }

    /// <summary>Returns the fields that a command has, for people to read.</summary>
    public static string Describe(BeamCommand typed)
    {
        var parts = new List<string>();
        void Add(Field field, FormattableString value, bool isGiven = true)
        {
            if (isGiven)
                parts.Add($"{field.Name()}: {Invariant(value)}");
        }

        Add(Field.Id, $"{typed.Id}", typed.Id is not null);
        if (typed.Marker is { } marker && typed.Lists.Length == 0)
            Add(marker, $"{typed.Name ?? "true"}");
        Add(Field.CancelAll, $"true", typed.AlsoCancelsAll);
        foreach (var (field, number) in typed.Numbers)
            Add(field, $"{number}", IsGiven(field, number));

        Add(Field.Points, $"{typed.Points.Length}", typed.Marker == Field.Sweep);
        Add(Field.Loop, $"true", typed.Loops);
        Add(Field.Trigger, $"true", typed.IsTriggered);
        foreach (var (field, numbers) in typed.Lists)
            Add(field, $"{numbers.Length} values");
        Add(Field.Direction, $"({typed.Direction})", typed.Direction is not null);
        foreach (var (direction, widthDeg) in typed.Nulls)
            Add(Field.Nulls, $"({direction}, widthDeg: {widthDeg})");
        Add(Field.Taper, $"{typed.Taper}", typed.Taper is not null);
        Add(Field.Difference, $"{typed.Difference?.ToString().ToLowerInvariant()}", typed.Difference is not null);
        Add(Field.FrequencyHz, $"{typed.FrequencyHz}", typed.FrequencyHz is not null);
        Add(Field.View, $"{typed.View}", typed.View is not null);
        Add(Field.MeasuredAt, $"{typed.MeasuredAt:O}", typed.MeasuredAt is not null);
        Add(Field.ApplyAt, $"{typed.ApplyAt:O}", typed.ApplyAt is not null);
        Add(Field.ExpiresAt, $"{typed.ExpiresAt:O}", typed.ExpiresAt is not null);
        return string.Join(", ", parts);
    }

    // A rate of 0 stands for one that was left out.
    private static bool IsGiven(Field field, double number) => number != 0 || !Motion.Contains(field);

    private static CommandDraft Draft(BeamCommand typed, GivenBeamPool? givenBeams = null)
    {
        var draft = new CommandDraft { GivenBeams = givenBeams };
        draft.Command.Id = Id(Field.Id, typed.Id, ref draft);
        if (typed.Marker is { } marker)
            draft.MarkPresent(marker);
        if (typed.AlsoCancelsAll)
            draft.MarkPresent(Field.CancelAll);
        if (typed.Marker == Field.Beam)
            draft.Command.Aim.BeamName = Name(Field.Beam, typed.Name, ref draft);
        if (typed.Marker == Field.Cancel)
            draft.Command.CancelledId = Id(Field.Cancel, typed.Name, ref draft);

        foreach (var (field, number) in typed.Numbers)
        {
            if (IsGiven(field, number))
                draft.Set(field, number);
        }

        if (typed.FrequencyHz is { } frequencyHz)
            draft.Set(Field.FrequencyHz, frequencyHz);
        draft.Command.Aim.View = Name(Field.View, typed.View, ref draft);
        draft.Command.Aim.MeasuredAt = Time(Field.MeasuredAt, typed.MeasuredAt, ref draft);
        draft.Command.ApplyAt = Time(Field.ApplyAt, typed.ApplyAt, ref draft);
        draft.Command.ExpiresAt = Time(Field.ExpiresAt, typed.ExpiresAt, ref draft);
        AddShape(typed, ref draft);
        AddGivenBeam(typed, ref draft);
        return draft;
    }

    /// <summary>Drafts a command that stands within another, where only some fields are allowed.</summary>
    private static CommandDraft DraftPart(BeamCommand typed, FieldSet allowed, string place)
    {
        var part = Draft(typed);
        var misplaced = part.Present.Except(allowed.Contains(Field.Target) ? allowed | FieldTable.OfTarget : allowed);
        if (!misplaced.IsEmpty)
            part.Fail(ErrorCodes.BadPointing, $"{misplaced.Names()[0]} does not go with {place}. Remove it.");
        return part;
    }

    private static void AddShape(BeamCommand typed, ref CommandDraft draft)
    {
        draft.Command.Aim.Shape.TaperName = Name(Field.Taper, typed.Taper, ref draft);
        draft.Command.Aim.Shape.Difference = typed.Difference;
        if (typed.Difference is { } axis)
        {
            draft.MarkPresent(Field.Difference);
            if (!Enum.IsDefined(axis))
                draft.Refuse(Field.Difference, ShapeParser.ExpectedAxis);
        }

        for (var index = 0; index < typed.Nulls.Count && draft.Error is null; index++)
        {
            var spot = DraftPart(typed.Nulls[index].Direction, FieldTable.OfNull, "a null");
            spot.Set(Field.WidthDeg, typed.Nulls[index].WidthDeg);
            spot.Set(Field.Optional, typed.Nulls[index].IsOptional);
            draft.MarkPresent(Field.Nulls);
            ShapeParser.AddNull(ref spot, ref draft);
        }
    }

    private static void AddGivenBeam(BeamCommand typed, ref CommandDraft draft)
    {
        foreach (var (field, numbers) in typed.Lists)
            GivenBeamParser.SetList(field, numbers, ref draft);
        if (typed.Direction is null)
            return;

        var stated = DraftPart(typed.Direction, FieldTable.OfDirection, "the direction of weights or words");
        GivenBeamParser.SetDirection(ref stated, ref draft);
    }

    private static void AddSweep(BeamCommand typed, ref CommandDraft draft)
    {
        if (typed.Points.Length > SweepParser.MostPoints)
        {
            draft.Fail(ErrorCodes.TooLarge, SweepParser.TooManyPoints);
            return;
        }

        draft.MarkPresent(Field.Points);
        if (typed.IsTriggered)
            draft.MarkPresent(Field.Trigger);
        draft.Set(Field.Loop, typed.Loops);
        foreach (var typedPoint in typed.Points)
        {
            var point = DraftPart(typedPoint, FieldTable.OfSweepPoint, "a sweep's point");
            SweepParser.AddPoint(ref point, ref draft);
        }

        SweepParser.Finish(ref draft);
    }

    private static ShortText Id(Field field, string? id, ref CommandDraft draft) =>
        id is null ? default : Text(field, ShortText.FromId(id), FieldReaders.ExpectedId, ref draft);

    private static ShortText Name(Field field, string? name, ref CommandDraft draft) =>
        name is null ? default : Text(field, ShortText.From(name), FieldReaders.ExpectedName, ref draft);

    private static ShortText Text(Field field, ShortText text, string expected, ref CommandDraft draft)
    {
        draft.MarkPresent(field);
        if (text.IsEmpty)
            draft.Refuse(field, expected);
        return text;
    }

    private static DateTimeOffset? Time(Field field, DateTimeOffset? time, ref CommandDraft draft)
    {
        if (time is not null)
            draft.MarkPresent(field);
        return time;
    }
}
