using System.Globalization;
using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>
/// A value in a user's JSON file that knows its place, so that every error names the file, the line and the field.
/// </summary>
/// <param name="key">The value's key in its parent, if that is an object.</param>
/// <param name="index">The value's position in its parent.</param>
internal sealed class JsonField(string file, int line, JsonField? parent, string? key, int index, JsonValueKind kind)
{
    /// <summary>No number in a file is larger, so that products of them stay finite.</summary>
    private const double Largest = 1e15;

    private const double SmallestPositive = 1e-15;

    private const string HexPrefix = "0x";

    public string File => file;

    public JsonField? Parent => parent;

    public string? Key => key;

    public JsonValueKind Kind => kind;

    /// <summary>A string's text, or a number as it was written.</summary>
    public string Text { get; init; } = "";

    /// <summary>An object's members or a list's items, in the file's order.</summary>
    public List<JsonField> Children { get; init; } = [];

    public FilePlace Place => new(file, line, parent is null ? null : Path);

    private string Path
    {
        get
        {
            if (parent is null)
                return "";
            if (key is null)
                return Invariant($"{parent.Path}[{index}]");
            return $"{parent.Path}.{Spelling.Printable(key)}".TrimStart('.');
        }
    }

    /// <summary>Returns a member that must be there.</summary>
    public JsonField this[string name] => Optional(name) ?? throw Error($"'{name}' is missing. Add it.");

    /// <inheritdoc cref="FilePlace.Error"/>
    public InputException Error(string message) => Place.Error(message);

    /// <inheritdoc cref="FilePlace.Blame"/>
    public T Blame<T>(Func<T> step) => Place.Blame(step);

    /// <summary>Tells whether this value has that key, in any letter case.</summary>
    public bool IsNamed(string name) => name.Equals(key, StringComparison.OrdinalIgnoreCase);

    /// <summary>Returns a member, or null if it is left out. A value of null counts as left out.</summary>
    public JsonField? Optional(string name) =>
        Members().FirstOrDefault(member => member.IsNamed(name) && member.Kind != JsonValueKind.Null);

    /// <summary>Tells whether a member is given, with a value other than null.</summary>
    public bool Has(string name) => Optional(name) is not null;

    /// <summary>Returns the members of a value that must be an object.</summary>
    public IReadOnlyList<JsonField> Members() =>
        kind == JsonValueKind.Object ? Children : throw Error("must be an object, in { }.");

    /// <summary>Returns this object as it would be if the member were left out.</summary>
    public JsonField Without(string name) =>
        new(file, line, parent, key, index, kind) { Children = [.. Members().Where(member => !member.IsNamed(name))] };

    /// <summary>Returns the items of a value that must be a list, of a length within these limits.</summary>
    public IReadOnlyList<JsonField> Items(int least = 0, int most = int.MaxValue)
    {
        if (kind != JsonValueKind.Array)
            throw Error("must be a list, in [ ].");

        var count = Children.Count;
        if (count >= least && count <= most)
            return Children;
        if (least == most)
            throw Error(Invariant($"has {count} entries. Give exactly {least}."));
        if (count < least)
            throw Error(Invariant($"has {count} entries. Give at least {least}."));
        throw Error(Invariant($"has {count} entries. Give at most {most}."));
    }

    /// <summary>Refuses every other key, and suggests the nearest of these. Returns this object.</summary>
    public JsonField Allowing(params string[] keys)
    {
        var unknown = Members().FirstOrDefault(member => !keys.Any(member.IsNamed));
        if (unknown is not null)
            throw unknown.Error($"unknown key. {Spelling.Suggest(unknown.Key!, keys)}");
        return this;
    }

    /// <summary>Returns the one of several alternative members that is given.</summary>
    public (string Name, JsonField Field) OneOf(params string[] names)
    {
        var given = names.Where(Has).ToArray();
        if (given.Length != 1)
            throw NotExactlyOneError(names);
        return (given[0], this[given[0]]);
    }

    /// <summary>Refuses an object that gives more than one of several alternative members.</summary>
    public void RequireAtMostOneOf(params string[] names)
    {
        if (names.Count(Has) > 1)
            throw NotExactlyOneError(names);
    }

    /// <summary>Refuses a file that states no version, or one that is newer than this release reads.</summary>
    public void RequireFormatVersion(int newest)
    {
        if (Optional("formatVersion") is not { } version)
            throw Error(Invariant($"'formatVersion' is missing. Add \"formatVersion\": {newest}."));
        if (version.Integer(1, int.MaxValue) > newest)
        {
            throw version.Error(
                Invariant($"is {version.Text}, and this release reads up to {newest}. Upgrade beamctl.")
            );
        }
    }

    /// <summary>Reads text that is not empty.</summary>
    public string String()
    {
        if (kind != JsonValueKind.String || Text.Length == 0)
            throw Error("must be text, in quotes, and not empty.");
        return Text;
    }

    /// <summary>Reads the path of another file, which is relative to this one.</summary>
    public string FilePath() => TextFile.Beside(file, String());

    public bool Boolean() =>
        kind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw Error("must be true or false, without quotes."),
        };

    /// <summary>Reads a number within these limits, which are themselves allowed.</summary>
    public double Number(double least = -Largest, double most = Largest)
    {
        if (kind != JsonValueKind.Number)
            throw Error("must be a number, without quotes or a unit, and with a decimal point if any.");

        var isReadable = TextTable.TryNumber(Text, out var value);
        if (isReadable && value >= least && value <= most)
            return value;
        throw Error(Invariant($"is {Spelling.Quote(Text)}. It must lie between {least:G6} and {most:G6}."));
    }

    public double[] Numbers(double least = -Largest, double most = Largest) =>
        [.. Items().Select(item => item.Number(least, most))];

    public double Positive(double most = Largest)
    {
        if (Number() <= 0)
            throw Error($"is {Text}. It must be above zero.");
        return Number(SmallestPositive, most);
    }

    /// <summary>Reads a frequency in hertz.</summary>
    public double Frequency()
    {
        if (kind == JsonValueKind.String && FrequencyText.TryParse(Text) is { } meant)
        {
            throw Error(
                Invariant($"must be a number of hertz, without quotes or a unit. Write {meant:0.#########e0}.")
            );
        }

        var hertz = Positive();
        if (FileLimits.ComplaintAboutFrequency(hertz, Text) is { } complaint)
            throw Error(complaint);
        return hertz;
    }

    public int Integer(int least, int most)
    {
        var value = Number(least, most);
        if (!double.IsInteger(value))
            throw Error("must be a whole number.");
        return (int)value;
    }

    /// <summary>Reads a control word: a whole number, or one in hexadecimal such as "0x3F20".</summary>
    public int Word(int most)
    {
        if (kind != JsonValueKind.String)
            return Integer(0, most);

        if (Text.StartsWith(HexPrefix, StringComparison.OrdinalIgnoreCase))
        {
            var digits = Text.AsSpan(HexPrefix.Length);
            var isReadable = ushort.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var word);
            if (isReadable && word <= most)
                return word;
        }

        throw Error(Invariant($"must be a word from 0 to {most}, as a number or as text such as \"0x3F\"."));
    }

    /// <summary>Returns the option that this text names, in the option's own spelling.</summary>
    public string Choice(params string[] options)
    {
        var given = String().Trim();
        return options.FirstOrDefault(option => option.Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw Error($"{Spelling.Quote(Text)} is not known. {Spelling.Suggest(Text, options)}");
    }

    /// <summary>Returns the enumeration member that this text names in kebab case.</summary>
    public T Choice<T>()
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>();
        var names = members.Select(EnumText.KebabCase).ToArray();
        return members[Array.IndexOf(names, Choice(names))];
    }

    private InputException NotExactlyOneError(string[] names) =>
        Error($"give exactly one of {string.Join(", ", names)}.");
}
