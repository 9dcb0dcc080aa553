using System.Numerics.Tensors;

namespace BeamController.Synthesis;

/// <summary>
/// Stands for the matrix G of the <see cref="StandardForm"/>, without storing it. G is the blocks' matrices, one under
/// another, negated, and with a scale on each cone and on each column.
/// </summary>
internal sealed class ConeMatrix
{
    private readonly List<PlacedBlock> _blocks = [];
    private readonly double[] _columnScratch;
    private readonly double[] _rowScratch;

    public ConeMatrix(IEnumerable<IConeBlock> blocks, int variables)
    {
        var cones = new List<Range>();
        var rowCount = 0;
        foreach (var block in blocks)
        {
            var firstRow = rowCount;
            var firstCone = cones.Count;
            foreach (var size in block.ConeSizes)
            {
                cones.Add(rowCount..(rowCount + size));
                rowCount += size;
            }

            _blocks.Add(new PlacedBlock(block, firstRow..rowCount, firstCone..cones.Count));
        }

        Cones = [.. cones];
        ConeScales = [.. Enumerable.Repeat(1.0, cones.Count)];
        ColumnScales = [.. Enumerable.Repeat(1.0, variables)];
        _columnScratch = new double[variables];
        _rowScratch = new double[rowCount];
    }

    /// <summary>Gets the rows that belong to each cone.</summary>
    public Range[] Cones { get; }

    /// <summary>Gets each cone's scale. Its rows must share one, or the cone would change its shape.</summary>
    public double[] ConeScales { get; }

    public double[] ColumnScales { get; }

    /// <summary>Returns the blocks' constants, each times its cone's scale.</summary>
    public double[] ScaledConstants()
    {
        double[] constants = [.. _blocks.SelectMany(placed => placed.Block.Constants)];
        ScaleCones(constants, 1, constants);
        return constants;
    }

    /// <summary>Sets the rows to G x.</summary>
    public void Multiply(double[] x, double[] rows)
    {
        TensorPrimitives.Multiply<double>(x, ColumnScales, _columnScratch);
        foreach (var placed in _blocks)
            placed.Block.Multiply(_columnScratch, rows.AsSpan(placed.Rows));
        ScaleCones(rows, -1, rows);
    }

    /// <summary>Adds <paramref name="scale"/> times G'z to the target.</summary>
    public void AddTransposedProduct(double[] target, double scale, double[] z)
    {
        ScaleCones(z, -scale, _rowScratch);
        Array.Clear(_columnScratch);
        foreach (var placed in _blocks)
            placed.Block.AddTransposedProduct(_rowScratch.AsSpan(placed.Rows), _columnScratch);
        TensorPrimitives.MultiplyAdd<double>(_columnScratch, ColumnScales, target, target);
    }

    /// <summary>Sets a matrix to G' W^-2 G.</summary>
    public void FormNormal(SymmetricMatrix normal, NesterovToddScaling scaling)
    {
        var factors = new double[Cones.Length];
        TensorPrimitives.Divide(ConeScales, scaling.Etas, factors);

        normal.Clear();
        foreach (var placed in _blocks)
            placed.Block.AddToNormal(normal, scaling.UnitVectors[placed.Rows], factors.AsSpan(placed.Cones));

        for (var i = 0; i < normal.Size; i++)
        {
            var row = normal.LowerRow(i);
            TensorPrimitives.Multiply<double>(row, ColumnScales.AsSpan(0, row.Length), row);
            TensorPrimitives.Multiply(row, ColumnScales[i], row);
        }
    }

    /// <summary>Scales each cone so that its largest coefficient has the magnitude 1, if it has any.</summary>
    public void NormaliseCones()
    {
        var largest = new double[Cones.Length];
        foreach (var placed in _blocks)
            placed.Block.MeasureCones(ColumnScales, largest.AsSpan(placed.Cones));
        for (var k = 0; k < largest.Length; k++)
            ConeScales[k] = largest[k] > 0 ? 1 / largest[k] : 1;
    }

    /// <summary>Returns the magnitude of the largest coefficient in each column of G.</summary>
    public double[] LargestInColumns()
    {
        var largest = new double[ColumnScales.Length];
        foreach (var placed in _blocks)
            placed.Block.MeasureColumns(ConeScales.AsSpan(placed.Cones), largest);
        TensorPrimitives.Multiply<double>(largest, ColumnScales, largest);
        return largest;
    }

    private void ScaleCones(double[] rows, double factor, double[] scaled)
    {
        for (var k = 0; k < Cones.Length; k++)
        {
            var scale = factor * ConeScales[k];
            for (var row = Cones[k].Start.Value; row < Cones[k].End.Value; row++)
                scaled[row] = scale * rows[row];
        }
    }

    /// <summary>Holds a block with the rows and the cones that it takes up in the whole matrix.</summary>
    private readonly record struct PlacedBlock(IConeBlock Block, Range Rows, Range Cones);
}
