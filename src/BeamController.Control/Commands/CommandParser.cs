using System.Text.Json;
using System.Text.Unicode;
using BeamController.Arrays;

namespace BeamController.Control;

/// <summary>JSON to <see cref="SteerCommand"/>. A good command is read without allocating.</summary>
internal static class CommandParser
{
    public const int MaxBytes = 16 * 1024;
    public const int MaxDepth = 8;

    // Direction cosines printed to six places can land this far outside the unit circle.
    private const double UnitCircleSlack = 2e-6;

    private static readonly ulong Angle = CommandFields.Bit(Field.AngleDeg);
    private static readonly ulong ThetaPhi = CommandFields.Bit(Field.ThetaDeg) | CommandFields.Bit(Field.PhiDeg);
    private static readonly ulong Name = CommandFields.Bit(Field.Beam);
    private static readonly ulong Cosines = CommandFields.Bit(Field.U) | CommandFields.Bit(Field.V);

    private static readonly CommandError TooLarge = new(ErrorCodes.TooLarge, Invariant($"A command may have at most {MaxBytes} bytes."));

    /// <returns>Null for a good command. After an error, <paramref name="command"/> still has the id if one could be read.</returns>
    public static CommandError? Parse(ReadOnlySpan<byte> payload, out SteerCommand command)
    {
        command = default;
        var fields = default(CommandFields);
        var json = payload[..Math.Min(payload.Length, MaxBytes)];
        try
        {
            ReadObject(json is [0xEF, 0xBB, 0xBF, ..] ? json[3..] : json, ref fields, ref command);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            var place = fault is JsonException { BytePositionInLine: { } at } ? Invariant($" near byte {at + 1}") : "";
            fields.Fail(ErrorCodes.Malformed, Invariant($"The command is not valid UTF-8 JSON{place}, or is nested deeper than {MaxDepth}. Send an object such as {{\"angleDeg\": 30}}."));
        }

        if (payload.Length > MaxBytes)
            return TooLarge;
        if (fields.Error is null)
            ReadPointing(ref fields, ref command);
        command.FrequencyHz = fields.Optional(Field.FrequencyHz);
        return fields.Error;
    }

    private static void ReadObject(ReadOnlySpan<byte> json, ref CommandFields fields, ref SteerCommand command)
    {
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            fields.Fail(ErrorCodes.Malformed, "A command is a JSON object, such as {\"angleDeg\": 30}.");
            return;
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            switch (fields.Identify(ref reader))
            {
                case Field.Id:
                    var token = json[(int)reader.TokenStartIndex..(int)reader.BytesConsumed];
                    if (reader.TokenType is not (JsonTokenType.String or JsonTokenType.Number) || !Utf8.IsValid(token) || !ShortText.TryCreate(token, out command.Id))
                        fields.Fail(ErrorCodes.BadValue, Invariant($"id must be a number, or a UTF-8 string of at most {ShortText.MaxBytes} bytes."));
                    break;
                case Field.Beam:
                    command.BeamName = fields.ReadName(Field.Beam, ref reader);
                    break;
                case Field.View:
                    command.View = fields.ReadName(Field.View, ref reader);
                    break;
                case Field.ExpiresAt:
                    command.ExpiresAt = fields.ReadTime(Field.ExpiresAt, ref reader);
                    break;
                case { } number:
                    fields.ReadNumber(number, ref reader);
                    break;
            }

            reader.Skip();
        }

        // Throws where anything follows the object.
        reader.Read();
    }

    private static void ReadPointing(ref CommandFields fields, ref SteerCommand command)
    {
        fields.RequireWithin(Field.AngleDeg, -180, 180);
        fields.RequireWithin(Field.ThetaDeg, -180, 180);
        fields.RequireWithin(Field.PhiDeg, -720, 720);

        var pointing = fields.Present & (Angle | ThetaPhi | Cosines | Name);
        if (pointing == Name)
            return;
        if (pointing == Angle)
            command.Direction = Direction.FromAngleDeg(fields[Field.AngleDeg]);
        else if (pointing == ThetaPhi)
            command.Direction = Direction.FromThetaPhiDeg(fields[Field.ThetaDeg], fields[Field.PhiDeg]);
        else if (pointing != Cosines)
            fields.Fail(ErrorCodes.BadPointing, "Give exactly one way of pointing: angleDeg; thetaDeg with phiDeg; u with v; or beam.");
        else if (double.Hypot(fields[Field.U], fields[Field.V]) <= 1 + UnitCircleSlack)
            command.Direction = Direction.FromUV(fields[Field.U], fields[Field.V]);
        else
            fields.Fail(ErrorCodes.BadValue, "u and v are no direction: the sum of their squares must not exceed 1.");
    }
}
