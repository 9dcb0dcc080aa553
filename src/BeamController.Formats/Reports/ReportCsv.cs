using System.Globalization;
using System.Text;

namespace BeamController.Formats;

/// <summary>Writes a report as RFC 4180 text, with the columns' keys as titles and an empty cell for a null.</summary>
internal static class ReportCsv
{
    private const int Decimals = 6;
    private const string LineEnd = "\r\n";

    /// <summary>Some spreadsheets split cells at semicolons or tabs, so those are quoted too.</summary>
    private const string NeedQuotes = ",;\"\t\r\n";

    public static string ToCsv(this ReportTable table)
    {
        object?[] titles = [.. table.Columns.Select(column => column.Key)];
        var csv = new StringBuilder();
        foreach (var row in table.Rows.Prepend(titles))
            csv.AppendJoin(',', row.Select(Cell)).Append(LineEnd);
        return csv.ToString();
    }

    /// <summary>Returns whether a file's name asks for a table.</summary>
    public static bool IsCsv(string path) => path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes the table as a file, whole or not at all.</summary>
    public static void SaveCsv(this ReportTable table, string path) =>
        TextFile.WriteWhole(path, Encoding.UTF8.GetBytes(table.ToCsv()));

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            string text => TextCell(text),
            bool flag => flag ? "true" : "false",
            double number => NumberCell(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string NumberCell(double number)
    {
        if (!double.IsFinite(number))
            return "";
        var rounded = JsonWriting.WithoutNegativeZero(Math.Round(number, Decimals));
        return rounded.ToString(CultureInfo.InvariantCulture);
    }

    private static string TextCell(string text)
    {
        // A spreadsheet would run such a cell as a formula, even within quotes.
        var looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        var cell = looksLikeFormula ? "'" + text : text;
        if (!cell.Any(NeedQuotes.Contains))
            return cell;

        var escaped = cell.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}
