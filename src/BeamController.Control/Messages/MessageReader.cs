using System.Text;
using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>Walks the JSON objects of one message, and hands each member to its row of the field table.</summary>
internal ref struct MessageReader
{
    public const int MaxBytes = 16 * 1024;
    public const int MaxDepth = 8;

    public Utf8JsonReader Json;

    private readonly ReadOnlySpan<byte> _text;

    private MessageReader(ReadOnlySpan<byte> payload, int maxBytes)
    {
        // An oversized message costs no more than one at the limit, and its start may still give its id.
        _text = payload[..Math.Min(payload.Length, maxBytes)];
        if (_text.StartsWith(Encoding.UTF8.Preamble))
            _text = _text[Encoding.UTF8.Preamble.Length..];
        Json = new Utf8JsonReader(_text, new JsonReaderOptions { MaxDepth = MaxDepth });
    }

    /// <summary>Gets the current value as it was written, with a string's quotes and escapes.</summary>
    public readonly ReadOnlySpan<byte> RawValue => _text[(int)Json.TokenStartIndex..(int)Json.BytesConsumed];

    /// <summary>Reads a whole message, which must be one object with no other members than those allowed.</summary>
    /// <param name="ifNoObject">The error for JSON that is no object.</param>
    public static void Read(
        ReadOnlySpan<byte> payload,
        FieldSet allowed,
        CommandError? ifNoObject,
        ref CommandDraft draft,
        int maxBytes = MaxBytes
    )
    {
        var message = new MessageReader(payload, maxBytes);
        try
        {
            message.Json.Read();
            if (message.Json.TokenType == JsonTokenType.StartObject)
                message.ReadMembers(allowed, ref draft);
            else if (ifNoObject is not null)
                draft.Fail(ifNoObject.Code, ifNoObject.Message);

            // The reader throws if anything follows the object.
            message.Json.Read();
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            draft.Fail(ErrorCodes.Malformed, DescribeMalformed(fault));
        }
    }

    /// <summary>Reads from an object's start to its end.</summary>
    public void ReadMembers(FieldSet allowed, ref CommandDraft draft)
    {
        while (NextMember(allowed, ref draft) is { } field)
            FieldTable.Row(field).Read(field, ref this, ref draft);
    }

    /// <summary>Moves to the value of the object's next member that is known, new and not null.</summary>
    /// <returns>The member's field, or null at the object's end.</returns>
    public Field? NextMember(FieldSet allowed, ref CommandDraft draft)
    {
        while (Json.Read() && Json.TokenType == JsonTokenType.PropertyName)
        {
            var named = ReadName(allowed, ref draft);
            Json.Read();
            if (named is { } field && Json.TokenType != JsonTokenType.Null)
            {
                draft.MarkPresent(field);
                return field;
            }

            Json.Skip();
        }

        return null;
    }

    /// <summary>Returns whether the value is of this kind. If it is not, it is refused.</summary>
    public bool Expect(Field field, JsonTokenType kind, string expected, ref CommandDraft draft)
    {
        if (Json.TokenType == kind)
            return true;

        Refuse(field, expected, ref draft);
        return false;
    }

    /// <summary>Notes that the value is wrong, and skips it.</summary>
    public void Refuse(Field field, string expected, ref CommandDraft draft)
    {
        draft.Refuse(field, expected);
        Json.Skip();
    }

    private static string DescribeMalformed(Exception fault)
    {
        var place = fault is JsonException { BytePositionInLine: { } index }
            ? Invariant($" near byte {index + 1}")
            : "";
        return Invariant($"The message is not valid UTF-8 JSON{place}, or is nested deeper than {MaxDepth}.");
    }

    /// <returns>Null for a name that is unknown or was given before, which is noted as the draft's fault.</returns>
    private Field? ReadName(FieldSet allowed, ref CommandDraft draft)
    {
        foreach (var field in allowed)
        {
            if (!Json.ValueTextEquals(FieldTable.Row(field).Utf8Name))
                continue;
            if (!draft.Has(field))
                return field;

            draft.Fail(ErrorCodes.Malformed, $"{field.Name()} is given twice. Give it once.");
            return null;
        }

        // A suggestion is costly, and only the first fault is told.
        if (draft.Error is null)
        {
            var name = Encoding.UTF8.GetString(Json.ValueSpan);
            var isInSweep = allowed == FieldTable.OfSweepPoint || allowed == FieldTable.OfSweep;
            var isShape = name is "nulls" or "taper" or "difference";
            var suggestion =
                isInSweep && isShape
                    ? "It goes beside sweep, and holds for every point."
                    : Spelling.Suggest(name, allowed.Names());
            draft.Fail(ErrorCodes.UnknownField, $"Unknown field {Spelling.Quote(name)}. {suggestion}");
        }

        return null;
    }
}
