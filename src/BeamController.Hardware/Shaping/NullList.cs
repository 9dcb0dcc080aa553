using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace BeamController.Hardware;

/// <summary>
/// Holds one item for each of a beam's nulls. They are held inline, so that a command allocates nothing.
/// </summary>
internal record struct NullList<T>
    where T : struct, IEquatable<T>
{
    [SuppressMessage("Sonar", "S3459", Justification = "The rule does not know inline arrays.")]
    private Storage _items;

    public int Count { get; private set; }

    [UnscopedRef]
    public readonly ReadOnlySpan<T> Items => _items[..Count];

    public void Add(in T item)
    {
        _items[Count] = item;
        Count++;
    }

    public readonly bool Equals(NullList<T> other) => Items.SequenceEqual(other.Items);

    public override readonly int GetHashCode() => Count == 0 ? 0 : _items[0].GetHashCode();

    [InlineArray(BeamShape.MostNulls)]
    private struct Storage
    {
        [SuppressMessage("Sonar", "S1144", Justification = "The rule does not know inline arrays.")]
        private T _first;
    }
}
