using BeamController.Arrays;
using BeamController.Formats;
using ScottPlot;
using SkiaSharp;

namespace BeamController.Plots;

/// <summary>A PNG or SVG file that shows panels under a title. Sizes are in pixels.</summary>
internal sealed class Picture
{
    private const int TitleHeight = 36;
    private const int TitleBaseline = 26;
    private const int TitleMargin = 20;
    private const int TitleFontSize = 16;
    private const int PngQuality = 100;

    private readonly string _path;
    private readonly Action<string> _warn;
    private readonly bool _isSvg;

    /// <summary>Refuses what cannot be drawn, before any pattern is worked out.</summary>
    /// <param name="fontPath">A font file, or null for one of the system's fonts.</param>
    public Picture(string path, string? fontPath, Action<string> warn)
    {
        _path = path;
        _warn = warn;
        _isSvg = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
        if (IsTable)
            return;
        if (!_isSvg && !path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{Spelling.Quote(path)} must end in .png or .svg for a picture, or in .csv for its numbers."
            );
        }

        PlotFont.Choose(fontPath);
    }

    /// <summary>Gets whether the file is to hold the numbers behind the picture.</summary>
    public bool IsTable => ReportCsv.IsCsv(_path);

    /// <summary>Writes the numbers or has the picture drawn, as the file's name asks.</summary>
    public void Write(Func<ReportTable> tabulate, Action draw)
    {
        if (IsTable)
            tabulate().SaveCsv(_path);
        else
            draw();
    }

    /// <summary>Lays the panels out in rows under the title, writes the file, and disposes of the panels.</summary>
    public void Save(string title, PanelGrid grid, params Plot[] panels)
    {
        var rows = (panels.Length + grid.Columns - 1) / grid.Columns;
        var width = grid.Columns * grid.PanelWidth;
        var height = TitleHeight + rows * grid.PanelHeight;

        void Draw(SKCanvas canvas)
        {
            canvas.Clear(SKColors.White);
            DrawPanels(canvas, grid, panels);
            DrawTitle(canvas, Spelling.Printable(title), width);
        }

        var content = _isSvg ? RenderSvg(width, height, Draw) : RenderPng(width, height, Draw);
        TextFile.WriteWhole(_path, content);
    }

    private static byte[] RenderSvg(int width, int height, Action<SKCanvas> draw)
    {
        using var content = new MemoryStream();

        // The document is complete only once its canvas is disposed of.
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(width, height), content))
            draw(canvas);
        return content.ToArray();
    }

    private static byte[] RenderPng(int width, int height, Action<SKCanvas> draw)
    {
        using var bitmap = new SKBitmap(width, height);
        using var canvas = new SKCanvas(bitmap);
        draw(canvas);

        using var content = new MemoryStream();
        bitmap.Encode(content, SKEncodedImageFormat.Png, PngQuality);
        return content.ToArray();
    }

    private static void DrawPanels(SKCanvas canvas, PanelGrid grid, Plot[] panels)
    {
        for (var n = 0; n < panels.Length; n++)
        {
            using var panel = panels[n];
            var (row, column) = Math.DivRem(n, grid.Columns);
            var saved = canvas.Save();
            canvas.Translate(column * grid.PanelWidth, TitleHeight + row * grid.PanelHeight);
            panel.Render(canvas, grid.PanelWidth, grid.PanelHeight);
            canvas.RestoreToCount(saved);
        }
    }

    private void DrawTitle(SKCanvas canvas, string title, int width)
    {
        using var font = PlotFont.Create(TitleFontSize);
        if (!font.ContainsGlyphs(title))
            _warn("The font lacks some of the title's letters. Give --font a .ttf file that has them.");

        // A long title shrinks to fit between the margins.
        font.Size *= Math.Min(1, (width - 2 * TitleMargin) / font.MeasureText(title));
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(title, width / 2f, TitleBaseline, SKTextAlign.Center, font, paint);
    }
}
