using Microsoft.Extensions.Logging;

namespace BeamController;

/// <summary>Holds the service's log messages. Their numbers appear in the log, so each keeps its own.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Controller '{Id}': {Channels} channels of {Profile}, through {Link}.")]
    public static partial void Starting(this ILogger log, string id, int channels, string profile, string link);

    [LoggerMessage(2, LogLevel.Information, "Taking commands on {Topic} through {Broker}.")]
    public static partial void BrokerConnected(this ILogger log, string topic, string broker);

    [LoggerMessage(3, LogLevel.Warning, "No connection to {Broker}: {Reason} Still trying.")]
    public static partial void BrokerAway(this ILogger log, string broker, string reason);

    [LoggerMessage(4, LogLevel.Information, "The front end answers through {Link}.")]
    public static partial void LinkUp(this ILogger log, string link);

    [LoggerMessage(5, LogLevel.Warning, "No front end on {Link}: {Reason} Still trying.")]
    public static partial void LinkAway(this ILogger log, string link, string? reason);

    [LoggerMessage(6, LogLevel.Warning, "The front end was reset {Count} time(s). It gets its beam back.")]
    public static partial void FrontEndReset(this ILogger log, long count);

    [LoggerMessage(
        7,
        LogLevel.Warning,
        "Ignored a retained message on {Topic}. Clear it by publishing an empty retained one."
    )]
    public static partial void RetainedIgnored(this ILogger log, string topic);

    [LoggerMessage(
        8,
        LogLevel.Warning,
        "Did not answer on the response topic {Topic}: it is a controller's own topic, or not a valid one."
    )]
    public static partial void ResponseTopicRefused(this ILogger log, string topic);

    [LoggerMessage(
        9,
        LogLevel.Warning,
        "{Count} results were dropped, because the broker took them more slowly than commands came."
    )]
    public static partial void ResultsDropped(this ILogger log, long count);

    [LoggerMessage(10, LogLevel.Critical, "The controller failed, and stops.")]
    public static partial void Died(this ILogger log, Exception fault);

    /// <summary>Logs a fault whose message needs no stack trace.</summary>
    [LoggerMessage(11, LogLevel.Error, "{Message}")]
    public static partial void CannotRun(this ILogger log, string message);

    [LoggerMessage(12, LogLevel.Information, "Stopped.")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(
        13,
        LogLevel.Warning,
        "The subscriber {Client} reads too slowly; {Count} message(s) have been dropped so far."
    )]
    public static partial void SubscriberTooSlow(this ILogger log, string client, long count);

    [LoggerMessage(
        14,
        LogLevel.Information,
        "Now steering the array '{Array}' with the profile {Profile} and the calibration {Calibration}."
    )]
    public static partial void Reloaded(this ILogger log, string array, string profile, string calibration);

    [LoggerMessage(15, LogLevel.Error, "Nothing has changed: {Reason}")]
    public static partial void ReloadRefused(this ILogger log, string reason);

    /// <summary>Logs a warning that has been worded elsewhere.</summary>
    [LoggerMessage(16, LogLevel.Warning, "{Message}")]
    public static partial void Doubtful(this ILogger log, string message);

    [LoggerMessage(17, LogLevel.Information, "The page and the metrics are at {Address}")]
    public static partial void Serving(this ILogger log, string address);

    [LoggerMessage(18, LogLevel.Warning, "These changed settings are not in force until a restart: {Keys}.")]
    public static partial void NeedsRestart(this ILogger log, string keys);

    [LoggerMessage(
        19,
        LogLevel.Error,
        "The front end did not confirm that the array is {Mode} before the stop. It may still radiate its last beam. "
            + "Check the front end and its line."
    )]
    public static partial void NotSafeAtStop(this ILogger log, string mode);

    [LoggerMessage(
        90,
        LogLevel.Information,
        "The front end on {Link} has no fail-safe: it keeps its beam if the controller dies."
    )]
    public static partial void NoFailSafe(this ILogger log, string link);

    [LoggerMessage(20, LogLevel.Information, "Searching for optimised words. Until that ends, beams get rounded ones.")]
    public static partial void Optimising(this ILogger log);

    [LoggerMessage(21, LogLevel.Information, "The optimised words are ready, after {Seconds} s.")]
    public static partial void Optimised(this ILogger log, double seconds);
}
