using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Settings;

/// <summary>Turns the text of one setting into its value, by the type and the attributes of its property.</summary>
internal static class SettingParser
{
    /// <summary>Parses a value, and checks it against the property's rules.</summary>
    /// <param name="type">The type of the value, which for a list is that of an item.</param>
    public static object Read(PropertyInfo property, Type type, SettingValue value)
    {
        if (property.GetCustomAttribute<FilePathAttribute>() is { } filePath)
            return ReadPath(value, filePath.Shipped);

        // No rule gets to see a password, so no message can repeat one.
        if (property.Name.EndsWith(Secret.KeySuffix, StringComparison.Ordinal))
            return value.Text;

        var parsed = property.Name.EndsWith("FrequencyHz", StringComparison.Ordinal)
            ? ParseFrequency(value)
            : Parse(type, value);
        var rules = property.GetCustomAttributes<ValidationAttribute>();
        var brokenRule = rules.FirstOrDefault(rule => !rule.IsValid(parsed));
        if (brokenRule is RangeAttribute range)
            throw value.Error($"is {value.Text}. It must lie between {range.Minimum:G6} and {range.Maximum:G6}.");
        if (brokenRule is not null)
            throw value.Error(brokenRule.ErrorMessage!);
        return parsed;
    }

    private static string ReadPath(SettingValue value, ShippedKind shipped)
    {
        var path = value.Field is null ? value.Text : TextFile.Beside(value.Field.File, value.Text);
        return shipped switch
        {
            ShippedKind.Array => Shipped.Arrays.Find(value.Text, path),
            ShippedKind.Profile => Shipped.Profiles.Find(value.Text, path),
            _ => path,
        };
    }

    private static object Parse(Type type, SettingValue value)
    {
        if (type == typeof(string))
            return value.Text;
        if (type == typeof(bool))
            return ParseBoolean(value);
        if (type.IsEnum)
            return ParseEnum(type, value);
        if (type == typeof(double))
            return ParseNumber(value);
        return ParseInteger(value);
    }

    private static double ParseFrequency(SettingValue value) =>
        FrequencyText.Complaint("it", value.Text) is { } complaint
            ? throw value.Error(complaint)
            : FrequencyText.TryParse(value.Text)!.Value;

    private static bool ParseBoolean(SettingValue value)
    {
        if (!bool.TryParse(value.Text.Trim(), out var truth))
            throw MustBe("true or false", value);
        return truth;
    }

    private static object ParseEnum(Type type, SettingValue value)
    {
        // Only names count. Enum.Parse by itself would take numbers too.
        var text = value.Text.Trim();
        var names = Enum.GetNames(type);
        var match = Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (match is null)
            throw value.Error($"{Spelling.Quote(value.Text)} is not known. {Spelling.Suggest(text, names)}");
        return Enum.Parse(type, match);
    }

    private static double ParseNumber(SettingValue value)
    {
        var text = value.Text.Trim();
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            throw MustBe("a number, with a decimal point if any", value);
        return number;
    }

    private static int ParseInteger(SettingValue value)
    {
        var number = ParseNumber(value);
        if (number != (int)number)
            throw MustBe("a whole number", value);
        return (int)number;
    }

    private static InputException MustBe(string expected, SettingValue value) =>
        value.Error($"is {Spelling.Quote(value.Text)}. It must be {expected}.");
}
