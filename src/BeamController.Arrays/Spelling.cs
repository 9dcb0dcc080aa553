using Fastenshtein;

namespace BeamController.Arrays;

/// <summary>Words the errors about names that a user mistyped.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;
    private const int MostEditsInNearMiss = 2;
    private const int ShortestSharedStem = 4;

    // A name typed without its unit ("angle" for "angleDeg") is the commonest slip, however long the unit is.
    private const double MissingEndingDiscount = 0.1;

    /// <summary>Offers the nearest known name if one is near, and lists them all.</summary>
    public static string Suggest(string given, IReadOnlyCollection<string> known) =>
        $"{Offer(given, known)} Known here: {string.Join(", ", known)}.".TrimStart();

    /// <summary>Returns the question that offers the nearest known name, or nothing where none is near.</summary>
    /// <param name="prefix">What is put before the name that is offered, and takes no part in the comparison.</param>
    public static string Offer(string given, IEnumerable<string> known, string prefix = "")
    {
        var typed = Shorten(given).ToUpperInvariant();
        var near = known.Where(name => IsSlipOf(typed, name.ToUpperInvariant()));
        return near.MinBy(name => Distance(typed, name.ToUpperInvariant())) is { } nearest
            ? $"Did you mean {Quote(prefix + nearest)}?"
            : "";
    }

    /// <summary>
    /// Returns whether the given text is a letter or two from the name, or is the same quantity without its unit or
    /// in another.
    /// </summary>
    public static bool IsNearMiss(string given, string name) =>
        Levenshtein.Distance(Shorten(given), name) <= MostEditsInNearMiss
        || given.AsSpan().CommonPrefixLength(name) >= ShortestSharedStem;

    /// <summary>Quotes a user's text, cut short and made printable, so that it cannot forge a log line.</summary>
    public static string Quote(string text) => $"'{Printable(Shorten(text))}'";

    /// <summary>Replaces each control character with a question mark.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private static string Shorten(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "..." : text;

    /// <summary>
    /// Returns whether a text is a name with an ending more or less, two letters swapped, or few of them wrong.
    /// </summary>
    private static bool IsSlipOf(string typed, string name)
    {
        const int ShortestBeginning = 3;
        const int LettersPerEdit = 3;

        var shared = typed.AsSpan().CommonPrefixLength(name);
        if (
            shared > ShortestSharedStem
            || (shared >= ShortestBeginning && shared == Math.Min(typed.Length, name.Length))
        )
        {
            return true;
        }

        var edits = Levenshtein.Distance(typed, name);
        var isSwap = edits == 2 && typed.Order().SequenceEqual(name.Order());
        return isSwap || edits <= Math.Min(MostEditsInNearMiss, Math.Max(typed.Length, name.Length) / LettersPerEdit);
    }

    private static double Distance(string typed, string name)
    {
        var edits = Levenshtein.Distance(typed, name);
        if (edits <= MostEditsInNearMiss && typed.Order().SequenceEqual(name.Order()))
            return edits * MissingEndingDiscount;
        return name.StartsWith(typed, StringComparison.Ordinal) ? edits * MissingEndingDiscount : edits;
    }
}
