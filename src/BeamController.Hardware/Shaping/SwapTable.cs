using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeamController.Hardware;

/// <summary>
/// Holds what each swap of a word would add to a few sums, and finds the swap that leaves the least sum of their
/// squares. The walk spends its time here, so the numbers are floats, in blocks of one vector of swaps.
/// </summary>
/// <param name="mostSwaps">The room for swaps.</param>
/// <param name="mostSums">The room for sums.</param>
internal sealed class SwapTable(int mostSwaps, int mostSums)
{
    // Besides what they add to each sum, a block has its swaps' own costs, and the moves until which they rest.
    private const int CostEntry = 0;
    private const int RestEntry = 1;
    private const int FirstSumEntry = 2;

    private readonly float[] _entries = new float[BlocksFor(mostSwaps) * Lanes * (FirstSumEntry + mostSums)];
    private int _blocks;
    private int _entriesPerSwap;

    private static int Lanes => Vector<float>.Count;

    /// <summary>Empties the table. A swap that is not set afterwards is never chosen.</summary>
    public void Begin(int swaps, int sums)
    {
        _blocks = BlocksFor(swaps);
        _entriesPerSwap = FirstSumEntry + sums;
        _entries.AsSpan(0, _blocks * Lanes * _entriesPerSwap).Clear();
        for (var swap = 0; swap < _blocks * Lanes; swap++)
            _entries[IndexOf(swap, CostEntry)] = float.PositiveInfinity;
    }

    /// <param name="additions">What the swap adds to each sum. One that adds nothing is never chosen.</param>
    /// <param name="charge">A cost that does not depend on the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int swap, ReadOnlySpan<float> additions, float charge)
    {
        var entries = _entries.AsSpan(IndexOf(swap, 0));
        var square = 0f;
        for (var sum = 0; sum < additions.Length; sum++)
        {
            entries[(FirstSumEntry + sum) * Lanes] = 2 * additions[sum];
            square += additions[sum] * additions[sum];
        }

        entries[CostEntry * Lanes] = square > 0 ? square + charge : float.PositiveInfinity;
    }

    public void Rest(int swap, int untilMove) => _entries[IndexOf(swap, RestEntry)] = untilMove;

    /// <summary>Returns the best swap that is not resting, or null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Cheapest(ReadOnlySpan<float> sums, int move)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(_entries);
        var now = Vector.Create((float)move);
        var least = Vector.Create(float.PositiveInfinity);
        var blockOfLeast = Vector<int>.Zero;
        for (var block = 0; block < _blocks; block++)
        {
            var entries = vectors.Slice(block * _entriesPerSwap, _entriesPerSwap);
            var additions = entries.Slice(FirstSumEntry, sums.Length);
            var costs = entries[CostEntry];
            for (var sum = 0; sum < sums.Length; sum++)
                costs += additions[sum] * sums[sum];

            var isBetter = Vector.LessThan(costs, least) & Vector.LessThan(entries[RestEntry], now);
            least = Vector.ConditionalSelect(isBetter, costs, least);
            blockOfLeast = Vector.ConditionalSelect(isBetter, Vector.Create(block), blockOfLeast);
        }

        var leastCost = least[0];
        for (var lane = 1; lane < Lanes; lane++)
            leastCost = float.MinNative(leastCost, least[lane]);
        var bestLane = Vector.IndexOf(least, leastCost);
        return float.IsFinite(leastCost) ? blockOfLeast[bestLane] * Lanes + bestLane : null;
    }

    private static int BlocksFor(int swaps) => (swaps + Lanes - 1) / Lanes;

    private int IndexOf(int swap, int entry) => (swap / Lanes * _entriesPerSwap + entry) * Lanes + swap % Lanes;
}
