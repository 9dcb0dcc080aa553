using System.Text;
using System.Text.Unicode;
using BeamController.Control;

namespace BeamController.Cli;

/// <summary>
/// Reads commands from a stream, one a line. A stream cannot be searched ahead for its encoding as a file is, so
/// without a byte-order mark each line is UTF-8 if it can be, and else Windows-1252.
/// </summary>
internal sealed class CommandLines(Stream stream, Action<string> warn, int maxBytes = CommandParser.MaxBytes)
    : IDisposable
{
    private const int WesternCodePage = 1252;
    private const char ReplacementCharacter = '\uFFFD';

    // Latin-1 maps each byte to one character, so that a line's bytes can be had back.
    private readonly StreamReader _input = new(stream, Encoding.Latin1, detectEncodingFromByteOrderMarks: true);
    private bool _hasWarned;

    /// <summary>Returns the next line, or null at the end.</summary>
    public string? Read()
    {
        if (ReadUndecoded() is not { } line)
            return null;
        if (line.Length > maxBytes)
            return line;

        var hasByteOrderMark = !_input.CurrentEncoding.Equals(Encoding.Latin1);
        if (hasByteOrderMark)
        {
            if (line.Contains(ReplacementCharacter, StringComparison.Ordinal))
                WarnOnce("Some characters of the input are not in the encoding that it declares, and are lost.");
            return line;
        }

        var bytes = Encoding.Latin1.GetBytes(line);
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);

        WarnOnce("The input is not UTF-8, and is read as Windows-1252.");
        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytes);
    }

    public void Dispose() => _input.Dispose();

    private void WarnOnce(string finding)
    {
        if (!_hasWarned)
            warn($"{finding} If an id or a name comes back wrong, save the input as UTF-8.");
        _hasWarned = true;
    }

    /// <summary>Of an endless line this keeps only enough to have it refused.</summary>
    private string? ReadUndecoded()
    {
        var next = _input.Read();
        if (next < 0)
            return null;

        var line = new StringBuilder();
        while (next is >= 0 and not ('\n' or '\r'))
        {
            if (line.Length <= maxBytes)
                line.Append((char)next);
            next = _input.Read();
        }

        return line.ToString();
    }
}
