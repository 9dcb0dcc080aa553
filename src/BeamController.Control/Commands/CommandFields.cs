using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Control;

internal enum Field
{
    Id,
    AngleDeg,
    ThetaDeg,
    PhiDeg,
    U,
    V,
    Beam,
    View,
    FrequencyHz,
    ExpiresAt,
}

/// <summary>The fields that one JSON object gave, gathered without allocating. The first fault is kept, and reading goes on to find the id.</summary>
internal struct CommandFields
{
    private static readonly string[] Names = [.. Enum.GetNames<Field>().Select(JsonNamingPolicy.CamelCase.ConvertName)];
    private static readonly byte[][] Utf8Names = [.. Names.Select(Encoding.UTF8.GetBytes)];

    private Numbers _numbers;

    public ulong Present { get; private set; }

    public CommandError? Error { get; private set; }

    public readonly double this[Field field] => _numbers[(int)field];

    public static string NameOf(Field field) => Names[(int)field];

    public static ulong Bit(Field field) => 1UL << (int)field;

    public readonly bool Has(Field field) => (Present & Bit(field)) != 0;

    public readonly double? Optional(Field field) => Has(field) ? this[field] : null;

    public void Fail(string code, string message) => Error ??= new CommandError(code, message);

    /// <summary>Moves from a property's name to its value. Null for a name that is unknown or repeated, and for a value of null.</summary>
    public Field? Identify(ref Utf8JsonReader reader)
    {
        var index = 0;
        while (index < Utf8Names.Length && !reader.ValueTextEquals(Utf8Names[index]))
            index++;
        if (index == Utf8Names.Length)
        {
            var name = Encoding.UTF8.GetString(reader.ValueSpan);
            if (Error is null)
                Fail(ErrorCodes.UnknownField, $"Unknown field {Spelling.Quote(name)}. {Spelling.Suggest(name, Names)}");
            reader.Read();
            return null;
        }

        var field = (Field)index;
        reader.Read();
        if (Has(field))
            Fail(ErrorCodes.Malformed, $"{NameOf(field)} is given twice. Give it once.");
        if (Has(field) || reader.TokenType == JsonTokenType.Null)
            return null;
        Present |= Bit(field);
        return field;
    }

    public void ReadNumber(Field field, ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.Number || !reader.TryGetDouble(out _numbers[(int)field]) || !double.IsFinite(this[field]))
            Fail(ErrorCodes.BadValue, $"{NameOf(field)} must be a finite number, without quotes.");
    }

    public ShortText ReadName(Field field, ref Utf8JsonReader reader)
    {
        if (!ShortText.TryRead(ref reader, out var name))
            Fail(ErrorCodes.BadValue, Invariant($"{NameOf(field)} must be a name: a string of 1 to {ShortText.MaxBytes} bytes."));
        return name;
    }

    public DateTimeOffset? ReadTime(Field field, ref Utf8JsonReader reader)
    {
        // Without an offset the time would be read in this machine's zone, which the tracker may not share.
        if (reader.TokenType == JsonTokenType.String && reader.TryGetDateTimeOffset(out var time)
            && reader.TryGetDateTime(out var plain) && plain.Kind != DateTimeKind.Unspecified)
        {
            return time;
        }

        Fail(ErrorCodes.BadValue, $"{NameOf(field)} must be an ISO 8601 time with an offset, such as \"2030-01-31T12:00:00.250Z\".");
        return null;
    }

    public void RequireWithin(Field field, double least, double most)
    {
        if (Has(field) && (this[field] < least || this[field] > most))
            Fail(ErrorCodes.BadValue, Invariant($"{NameOf(field)} is {this[field]}. It must lie between {least} and {most}."));
    }

    [InlineArray(40)]
    private struct Numbers
    {
        private double _first;
    }
}
