using PuppeteerSharp;

namespace BeamController.Tests.Page;

/// <summary>Starts one browser for all the tests of a class, when the first of them needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IBrowser _browser;

    /// <summary>Starts a browser that talks to nothing but the pages that it is sent to.</summary>
    public static Task<IBrowser> LaunchAsync(string program)
    {
        List<string> arguments =
        [
            "--no-proxy-server",
            "--no-first-run",
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];

        // Chromium refuses to start as root with its sandbox.
        if (Environment.IsPrivilegedProcess)
            arguments.Add("--no-sandbox");

        var options = new LaunchOptions
        {
            ExecutablePath = program,
            Args = [.. arguments],
            Timeout = 120_000,
        };
        return Puppeteer.LaunchAsync(options);
    }

    /// <summary>Opens a blank tab. Skips the test where Chromium is not installed.</summary>
    public async Task<IPage> NewTabAsync()
    {
        _browser ??= await LaunchAsync(Repo.Peer("chromium"));
        return await _browser.NewPageAsync();
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? ValueTask.CompletedTask;
}
