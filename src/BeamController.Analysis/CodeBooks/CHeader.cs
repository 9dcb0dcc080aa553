using System.Text;
using BeamController.Formats;

namespace BeamController.Analysis;

/// <summary>Writes a code book as a header of constant tables, for C99 and C++.</summary>
internal sealed class CHeader
{
    private const int ValuesPerLine = 16;
    private const int WeightsPerLine = 4;

    private readonly StringBuilder _text = new();
    private readonly IReadOnlyList<CodeBookEntry> _entries;
    private readonly string _prefix;
    private readonly string _macro;

    private CHeader(CodeBook book, string name)
    {
        var letters = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))
            .ToLowerInvariant();
        _entries = book.Entries;
        _prefix = letters is [>= 'a' and <= 'z', ..] ? letters : "book_" + letters;
        _macro = _prefix.ToUpperInvariant();
    }

    /// <param name="name">The text from which every name in the header takes its prefix.</param>
    public static byte[] Of(CodeBook book, string name) => Encoding.ASCII.GetBytes(new CHeader(book, name).Write(book));

    /// <summary>
    /// Returns a string literal in which nothing of a user's text can end the string or start a trigraph.
    /// </summary>
    private static string Literal(string? text)
    {
        static string Escaped(byte code) =>
            char.IsAsciiLetterOrDigit((char)code) || " +-_.".Contains((char)code, StringComparison.Ordinal)
                ? $"{(char)code}"
                : "\\" + Convert.ToString(code, toBase: 8).PadLeft(3, '0');

        return $"\"{string.Concat(Encoding.UTF8.GetBytes(text ?? "").Select(Escaped))}\"";
    }

    private static string Single(double value) =>
        Invariant($"{JsonWriting.WithoutNegativeZero(Math.Round(value, 7)):0.0######}f");

    private string Write(CodeBook book)
    {
        var first = _entries[0];
        Line("/* A code book, written by beamctl export. Row n of every table is beam n. */");
        Line($"#ifndef {_macro}_CODE_BOOK_H\n#define {_macro}_CODE_BOOK_H\n\n#include <stdint.h>\n");
        Line($"#define {_macro}_ARRAY {Literal(book.Array)}\n#define {_macro}_PROFILE {Literal(book.Profile)}");
        Line(Invariant($"#define {_macro}_BEAMS {_entries.Count}"));
        Line(
            first.Channels is null
                ? Invariant($"#define {_macro}_PORTS {first.Weights.Count}")
                : Invariant($"#define {_macro}_CHANNELS {first.Channels.Channels}")
        );
        WriteBeams();
        WriteWords("phase_words", entry => entry.PhaseWords);
        WriteWords("gain_words", entry => entry.GainWords);
        if (first.Channels is null)
        {
            Line("\n/* The real and the imaginary part of each port's weight. */");
            WriteTable($"float {_prefix}_weights[{_macro}_BEAMS][{_macro}_PORTS][2]", WeightsPerLine, entry =>
                entry.Weights.Select(weight => $"{{{Single(weight.Real)}, {Single(weight.Imaginary)}}}")
            );
        }

        Line("\n#endif");
        return _text.ToString();
    }

    private void WriteBeams()
    {
        Line("\ntypedef struct {");
        Line("    float angle_deg; /* The scan angle with its sign, or else the angle from boresight toward +x. */");
        Line("    float theta_deg; /* From +z. It is -1 for a stored set that states no direction. */");
        Line("    float phi_deg; /* From +x toward +y. */");
        Line("    uint64_t frequency_hz;");
        Line("    const char *name; /* Empty but for a stored set. */");
        Line($"}} {_prefix}_beam;\n");
        Line($"static const {_prefix}_beam {_prefix}_beams[{_macro}_BEAMS] = {{");
        foreach (var entry in _entries)
        {
            double[] anglesDeg = [entry.AngleDeg ?? 0, entry.Direction?.ThetaDeg ?? -1, entry.Direction?.PhiDeg ?? 0];
            var angles = string.Join(", ", anglesDeg.Select(Single));
            Line(Invariant($"    {{{angles}, {entry.FrequencyHz:0}ULL, {Literal(entry.Name)}}},"));
        }

        Line("};");
    }

    private void WriteWords(string name, Func<CodeBookEntry, ushort[]> wordsOf)
    {
        if (wordsOf(_entries[0]).Length == 0)
            return;

        var type = _entries.Any(entry => wordsOf(entry).Max() > byte.MaxValue) ? "uint16_t" : "uint8_t";
        Line("\n/* The profile's own words, ready to send, in the front end's channel order. */");
        WriteTable($"{type} {_prefix}_{name}[{_macro}_BEAMS][{_macro}_CHANNELS]", ValuesPerLine, entry =>
            wordsOf(entry).Select(word => Invariant($"{word}"))
        );
    }

    private void WriteTable(string declaration, int perLine, Func<CodeBookEntry, IEnumerable<string>> valuesOf)
    {
        Line($"static const {declaration} = {{");
        foreach (var entry in _entries)
        {
            var lines = valuesOf(entry).Chunk(perLine).Select(values => string.Join(", ", values));
            Line("    {" + string.Join(",\n     ", lines) + "},");
        }

        Line("};");
    }

    private void Line(string text) => _text.Append(text).Append('\n');
}
