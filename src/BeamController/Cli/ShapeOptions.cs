using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using BeamController.Arrays;
using BeamController.Formats;

namespace BeamController.Cli;

/// <summary>The flags that give a beam nulls, a taper or a split, or any other fields of a command.</summary>
internal static class ShapeOptions
{
    private static readonly Option<string[]> Null = new("--null")
    {
        Description = "A null at ANGLE or at THETA,PHI, in degrees. Add :WIDTH for a wide one. May be repeated.",
        HelpName = "DIRECTION",
    };

    private static readonly Option<string[]> NullBearing = new("--null-bearing")
    {
        Description = "A null that is fixed to the world, at AZIMUTH,ELEVATION. Add :WIDTH for a wide one.",
        HelpName = "DIRECTION",
    };

    private static readonly Option<string?> Taper = new("--taper")
    {
        Description = "uniform, or a name from the array file's tapers.",
        HelpName = "NAME",
    };

    private static readonly Option<string?> Difference = new("--difference")
    {
        Description = "A monopulse difference beam across this axis.",
        HelpName = "x|y",
    };

    private static readonly Option<string?> Fields = new("--command")
    {
        Description = "Any further fields of a command, such as weights or a sweep, as a JSON object.",
        HelpName = "JSON",
    };

    private static readonly Option<string?> FieldsFile = new("--command-file")
    {
        Description = "The same, from a file.",
        HelpName = "FILE",
    };

    public static Option[] All => [Null, NullBearing, Taper, Difference, Fields, FieldsFile];

    /// <summary>
    /// Returns the fields of the given command with the flags laid over them. Nulls are added to its own.
    /// </summary>
    public static JsonObject Compose(ParseResult parsed)
    {
        var message = ReadFields(parsed);
        if (parsed.GetValue(Taper) is { } taper)
            message["taper"] = taper;
        if (parsed.GetValue(Difference) is { } axis)
            message["difference"] = axis.ToLowerInvariant();

        var inArray = (parsed.GetValue(Null) ?? []).Select(text => ParseNull(text, isBearing: false));
        var inWorld = (parsed.GetValue(NullBearing) ?? []).Select(text => ParseNull(text, isBearing: true));
        foreach (var spot in inArray.Concat(inWorld))
        {
            message["nulls"] ??= new JsonArray();
            if (message["nulls"] is not JsonArray nulls)
                throw new InputException("The command's nulls must be a list of directions.");
            nulls.Add(spot);
        }

        return message;
    }

    public static bool HasArrayNull(ParseResult parsed) => parsed.GetValue(Null) is [_, ..];

    private static JsonObject ReadFields(ParseResult parsed)
    {
        var text = parsed.GetValue(Fields);
        if (parsed.GetValue(FieldsFile) is not { } path)
        {
            return ParseObject(text ?? "{}")
                ?? throw new InputException("--command takes a JSON object, such as '{\"azimuthRateDegPerS\": 2}'.");
        }

        if (text is not null)
            throw new InputException("Give --command or --command-file, not both.");

        var root = JsonFile.Read(path);
        var copied = JsonFile.Write(json =>
        {
            json.WriteStartObject();
            foreach (var member in root.Members())
                member.CopyTo(json, member.Key!, folder: null);
            json.WriteEndObject();
        });
        return JsonNode.Parse(copied)!.AsObject();
    }

    /// <summary>Returns null where the text is not a JSON object, or gives a field twice.</summary>
    private static JsonObject? ParseObject(string text)
    {
        try
        {
            var strict = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return JsonNode.Parse(text, documentOptions: strict) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static JsonObject ParseNull(string text, bool isBearing)
    {
        var parts = text.Split(':');
        var angles = Array.ConvertAll(parts[0].Split(','), ListFlags.ParseFinite);
        JsonObject? spot = angles switch
        {
            [{ } azimuth, { } elevation] when isBearing => new()
            {
                ["azimuthDeg"] = azimuth,
                ["elevationDeg"] = elevation,
            },
            [{ } theta, { } phi] => new() { ["thetaDeg"] = theta, ["phiDeg"] = phi },
            [{ } angle] when !isBearing => new() { ["angleDeg"] = angle },
            _ => null,
        };
        var widthDeg = parts.Length == 2 ? ListFlags.ParseFinite(parts[1]) : null;
        if (spot is null || (parts.Length > 1 && widthDeg is null))
        {
            var forms = isBearing
                ? $"{NullBearing.Name} takes AZIMUTH,ELEVATION in degrees, such as 120,5, or 120,5:4 for a width of 4"
                : $"{Null.Name} takes ANGLE or THETA,PHI in degrees, such as -20 or 40,90, or -20:4 for a width of 4";
            throw new InputException($"{forms}, not {Spelling.Quote(text)}.");
        }

        if (widthDeg is not null)
            spot["widthDeg"] = widthDeg;
        return spot;
    }
}
