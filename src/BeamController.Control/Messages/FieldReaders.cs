using System.Text.Json;
using System.Text.Unicode;

namespace BeamController.Control;

/// <summary>The <see cref="FieldReader"/> of each kind of plain value.</summary>
internal static class FieldReaders
{
    public static readonly string ExpectedName = Invariant($"a name: a string of 1 to {ShortText.MaxBytes} bytes");
    public static readonly string ExpectedId = Invariant(
        $"a number, or a UTF-8 string of at most {ShortText.MaxBytes} bytes"
    );

    public static void ReadNumber(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        var number = message.Json.TokenType == JsonTokenType.Number ? message.Json.GetDouble() : double.NaN;
        if (double.IsFinite(number))
            draft.Set(field, number);
        else
            message.Refuse(field, "a finite number, without quotes", ref draft);
    }

    public static void ReadBoolean(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (message.Json.TokenType is JsonTokenType.True or JsonTokenType.False)
            draft.Set(field, message.Json.GetBoolean());
        else
            message.Refuse(field, "true or false", ref draft);
    }

    /// <summary>Reads a field that says all by being there.</summary>
    public static void ReadTrue(Field field, ref MessageReader message, ref CommandDraft draft) =>
        message.Expect(field, JsonTokenType.True, "true, or left out", ref draft);

    public static void ReadMute(Field field, ref MessageReader message, ref CommandDraft draft) =>
        message.Expect(field, JsonTokenType.True, "true. To end a mute, steer or park", ref draft);

    public static void ReadId(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.Id = Id(field, ref message, ref draft);

    public static void ReadCancelledId(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.CancelledId = Id(field, ref message, ref draft);

    public static void ReadBeamName(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.Aim.BeamName = Name(field, ref message, ref draft);

    public static void ReadView(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.Aim.View = Name(field, ref message, ref draft);

    public static void ReadTaperName(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.Aim.Shape.TaperName = Name(field, ref message, ref draft);

    public static void ReadApplyAt(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.ApplyAt = Time(field, ref message, ref draft);

    public static void ReadExpiresAt(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.ExpiresAt = Time(field, ref message, ref draft);

    public static void ReadMeasuredAt(Field field, ref MessageReader message, ref CommandDraft draft) =>
        draft.Command.Aim.MeasuredAt = Time(field, ref message, ref draft);

    public static void ReadTarget(Field field, ref MessageReader message, ref CommandDraft draft) =>
        ReadWholeObject(field, FieldTable.OfTarget, ref message, ref draft);

    public static void ReadVelocity(Field field, ref MessageReader message, ref CommandDraft draft) =>
        ReadWholeObject(field, FieldTable.OfVelocity, ref message, ref draft);

    /// <summary>Reads an object that must have all of these members and no others.</summary>
    private static void ReadWholeObject(
        Field field,
        FieldSet members,
        ref MessageReader message,
        ref CommandDraft draft
    )
    {
        var isObject = message.Expect(field, JsonTokenType.StartObject, "an object", ref draft);
        if (!isObject)
            return;

        message.ReadMembers(members, ref draft);
        if (!members.Except(draft.Present).IsEmpty)
            draft.Fail(ErrorCodes.BadValue, $"{field.Name()} needs all of {string.Join(", ", members.Names())}.");
    }

    private static ShortText Name(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (!ShortText.TryRead(ref message.Json, out var name))
            message.Refuse(field, ExpectedName, ref draft);
        return name;
    }

    private static ShortText Id(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        var isScalar = message.Json.TokenType is JsonTokenType.String or JsonTokenType.Number;
        if (isScalar && Utf8.IsValid(message.RawValue) && ShortText.TryCreate(message.RawValue, out var id))
            return id;

        message.Refuse(field, ExpectedId, ref draft);
        return default;
    }

    private static DateTimeOffset? Time(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (HasOffset(ref message.Json) && message.Json.TryGetDateTimeOffset(out var time))
            return time;

        message.Refuse(field, "an ISO 8601 time with an offset, such as \"2030-01-31T12:00:00.250Z\"", ref draft);
        return null;
    }

    // Without an offset the time would be read in this machine's zone, which the tracker may not share.
    private static bool HasOffset(ref Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.String
        && json.TryGetDateTime(out var time)
        && time.Kind != DateTimeKind.Unspecified;
}
