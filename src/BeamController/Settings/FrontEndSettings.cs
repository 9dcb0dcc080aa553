using System.ComponentModel.DataAnnotations;

namespace BeamController.Settings;

internal enum LinkKind
{
    Simulator,
    Serial,
    Mqtt,
}

internal sealed class FrontEndSettings
{
    public LinkKind Link { get; set; }

    public string? SerialPort { get; set; }

    [Range(50, 100_000_000)]
    public int BaudRate { get; set; } = 921_600;

    public bool RaiseDtr { get; set; } = true;

    [Range(1, 60_000)]
    public int AckTimeoutMs { get; set; } = 100;

    [Range(0, 100)]
    public int Retries { get; set; } = 4;

    [Range(10, 60_000)]
    public int WaitMs { get; set; } = 1000;
}
