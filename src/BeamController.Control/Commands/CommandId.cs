using System.Runtime.CompilerServices;
using System.Text;

namespace BeamController.Control;

/// <summary>A command's id as the JSON that it came in, string or number. It is held inline, so that taking it allocates nothing.</summary>
internal record struct CommandId
{
    public const int MaxBytes = 128;

    private Storage _json;
    private byte _length;

    public readonly bool IsEmpty => _length == 0;

    /// <summary>The id as it is to be echoed; <c>null</c> where there is none.</summary>
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly ReadOnlySpan<byte> Json => IsEmpty ? "null"u8 : _json[.._length];

    public static bool TryCreate(ReadOnlySpan<byte> json, out CommandId id)
    {
        id = default;
        if (!json.TryCopyTo(id._json))
            return false;
        id._length = (byte)json.Length;
        return true;
    }

    public readonly bool Equals(CommandId other) => Json.SequenceEqual(other.Json);

    public override readonly int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(Json);
        return hash.ToHashCode();
    }

    public override readonly string ToString() => Encoding.UTF8.GetString(Json);

    // Two more for a string's quotes.
    [InlineArray(MaxBytes + 2)]
    private struct Storage
    {
        private byte _first;
    }
}
