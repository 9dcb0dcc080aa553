using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>Lays a design's elements out as a table, which can be read again as a positions file.</summary>
internal static class ElementTable
{
    private const double MillimetresPerMetre = 1000;

    public static ReportTable Of(ArrayDesign design)
    {
        var elements = design.Layout.Elements;
        var portsPerElement = design.Array.Element.PortsPerElement;
        List<(ReportColumn, Func<int, object?>)> columns = [];
        void Add(string key, Func<int, object?> value) => columns.Add((new ReportColumn(key, key), value));

        Add("index", n => n);
        if (elements.Any(element => element.Name is not null))
            Add("name", n => elements[n].Name);
        Add("x_mm", n => MillimetresPerMetre * elements[n].PositionM.X);
        Add("y_mm", n => MillimetresPerMetre * elements[n].PositionM.Y);
        Add("z_mm", n => MillimetresPerMetre * elements[n].PositionM.Z);
        if (design.Layout.Facing is { } facing)
        {
            Add("nx", n => facing.Frames[n].Z.X);
            Add("ny", n => facing.Frames[n].Z.Y);
            Add("nz", n => facing.Frames[n].Z.Z);
        }

        foreach (var port in Enumerable.Range(0, portsPerElement))
        {
            Add(port == 0 ? "amplitude" : Invariant($"amplitude{port}"), n =>
                design.Amplitudes[n * portsPerElement + port]
            );
        }

        Add("off", n => elements[n].IsOff);
        return ReportTable.Of(Enumerable.Range(0, elements.Length), [.. columns]);
    }
}
