using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Reads users' JSON, with comments and trailing commas, into fields, and writes our own.</summary>
internal static class JsonFile
{
    public const int MaxDepth = 16;

    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = MaxDepth,
    };

    /// <summary>
    /// The options for writing on one line. Quotes and plus signs stay readable, which is safe because nothing that we
    /// write is ever placed inside HTML.
    /// </summary>
    public static JsonWriterOptions Compact { get; } =
        new() { NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Reads a file, and returns its outermost value.</summary>
    public static JsonField Read(string path) => Parse(TextFile.Read(path, SizeLimits.Json), path);

    /// <summary>Parses text, and returns its outermost value.</summary>
    /// <param name="path">What errors call the text, and what paths in it are relative to.</param>
    public static JsonField Parse(string text, string path)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException($"{path} is empty. It must hold a JSON object.");

        var bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, Lenient);
        var builder = new JsonTreeBuilder(bytes, path);
        try
        {
            reader.Read();
            var root = builder.ReadValue(ref reader, parent: null, key: null);

            // One more read makes the reader refuse anything that follows the value.
            reader.Read();
            return root;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            var line = fault is JsonException { LineNumber: { } linesBefore } ? linesBefore + 1 : builder.Line;
            var cause = Spelling.Printable(LikelyCause(fault, text));
            throw new InputException(Invariant($"{path}, line {line}: not valid JSON. {cause}"), fault);
        }
    }

    /// <summary>Returns what <paramref name="write"/> writes, in UTF-8.</summary>
    public static byte[] Write(Action<Utf8JsonWriter> write, bool indented = true)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, Compact with { Indented = indented }))
            write(json);
        return buffer.ToArray();
    }

    private static string LikelyCause(Exception fault, string text)
    {
        if (text.AsSpan().ContainsAny('\u201C', '\u201D'))
            return "It holds curly quotes; use straight ones.";

        if (LooksLikeTable(text))
        {
            return "It looks like a table. Name a table of positions in an array file, "
                + """as "layout": {"kind": "file", "path": "FILE.csv"}.""";
        }

        // The reader's message ends with a position that counts from zero.
        return fault.Message.Split(" LineNumber:")[0];
    }

    private static bool LooksLikeTable(string text) =>
        !text.AsSpan().ContainsAny("{}[]:") && text.AsSpan().ContainsAny(",;\t");
}
