using System.Collections.Concurrent;
using PuppeteerSharp;

namespace BeamController.Tests.Page;

/// <summary>Works the page as a person does, and waits for what it should then show.</summary>
internal sealed class Operator(IPage tab) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Tab => tab;

    /// <summary>Gets the page's script errors, and its requests to anything but the service.</summary>
    public IEnumerable<string> Faults => _faults;

    public async Task OpenAsync(string address, ViewPortOptions screen)
    {
        tab.DefaultTimeout = 60_000;
        tab.PageError += (_, fault) => _faults.Enqueue(fault.Message);
        tab.Request += (_, sent) =>
        {
            var url = sent.Request.Url;
            if (!url.StartsWith(address, StringComparison.Ordinal) && url != "data:,")
                _faults.Enqueue(url);
        };
        await tab.SetViewportAsync(screen);
        await tab.GoToAsync(address);
        await SeesAsync("#link", "Link");
    }

    /// <summary>Waits until the text of a part of the page matches a regular expression.</summary>
    public async Task SeesAsync(string selector, string pattern)
    {
        const string Matches = """
            (selector, pattern) => new RegExp(pattern, 's').test(document.querySelector(selector)?.innerText ?? '')
            """;
        try
        {
            await tab.WaitForFunctionAsync(
                Matches,
                new WaitForFunctionOptions { PollingInterval = 10 },
                selector,
                pattern
            );
        }
        catch (WaitTaskTimeoutException)
        {
            var text = await tab.EvaluateExpressionAsync<string>("document.body.innerText");
            Assert.Fail($"{selector} never matched {pattern}. {string.Concat(Faults)} The page says: {text}");
        }
    }

    /// <summary>Types over a field and over those that the tab key leads to, and presses Enter.</summary>
    public async Task EnterAsync(string firstField, params string[] values)
    {
        await tab.FocusAsync(firstField);
        await tab.EvaluateExpressionAsync("document.activeElement.select()");
        foreach (var (index, value) in values.Index())
        {
            if (index > 0)
                await tab.Keyboard.PressAsync("Tab");
            await tab.Keyboard.SendCharacterAsync(value);
        }

        await tab.Keyboard.PressAsync("Enter");
    }

    public async Task PressAsync(string selector, string key)
    {
        await tab.FocusAsync(selector);
        await tab.Keyboard.PressAsync(key);
    }

    /// <summary>Clicks at shares of the width and the height of the pattern's box, from its top left corner.</summary>
    public async Task ClickPatternAsync(double right, double down)
    {
        const string FindPlace = """
            async (right, down) => {
              const { chart } = await import('./pattern-panel.js');
              chart.canvas.scrollIntoView({ block: 'center' });
              const box = chart.canvas.getBoundingClientRect();
              return [box.left + chart.left + right * chart.width, box.top + chart.top + down * chart.height];
            }
            """;
        var place = await tab.EvaluateFunctionAsync<decimal[]>(FindPlace, right, down);
        await tab.Mouse.ClickAsync(place[0], place[1]);
    }

    /// <summary>Returns the red, green, blue and opacity at a place that is given as for a click.</summary>
    public Task<int[]> PatternColourAsync(double right, double down)
    {
        const string ReadPixel = """
            async (right, down) => {
              const { chart } = await import('./pattern-panel.js');
              const place = [chart.left + right * chart.width, chart.top + down * chart.height];
              return [...chart.pen.getImageData(...place.map(part => part * devicePixelRatio), 1, 1).data];
            }
            """;
        return tab.EvaluateFunctionAsync<int[]>(ReadPixel, right, down);
    }

    /// <summary>Brings the elements into view, and returns where on the screen a port is drawn.</summary>
    public async Task<(decimal X, decimal Y)> FindPortAsync(int port)
    {
        const string FindPlace = """
            async port => {
              const { drawn } = await import('./element-panel.js');
              drawn.chart.canvas.scrollIntoView({ block: 'center' });
              const box = drawn.chart.canvas.getBoundingClientRect();
              return [box.left + drawn.pixels[port][0], box.top + drawn.pixels[port][1]];
            }
            """;
        var place = await tab.EvaluateFunctionAsync<decimal[]>(FindPlace, port);
        return (place[0], place[1]);
    }

    public ValueTask DisposeAsync() => tab.DisposeAsync();
}
