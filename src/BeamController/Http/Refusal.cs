using BeamController.Control;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace BeamController.Http;

/// <summary>Says why an HTTP request is not served.</summary>
/// <param name="Code">The reason for programs, as in a command's error.</param>
internal sealed record Refusal(int StatusCode, string Code, string Message)
{
    public static Refusal Unauthorised { get; } =
        new(Status401Unauthorized, "unauthorised", "Give Http:Username and Http:Password by basic authentication.");

    public static Refusal ForeignHost { get; } =
        new(
            Status403Forbidden,
            "foreign-host",
            "This Host is not known. Use the address itself, or add the name to Http:AllowedHosts."
        );

    public static Refusal ForeignOrigin { get; } =
        new(Status403Forbidden, "foreign-origin", "Pages of other origins may not use these routes.");

    public static Refusal NotFound { get; } =
        new(
            Status404NotFound,
            "not-found",
            "The routes are /, /api/steer, /api/control, /api/state, /api/info, /api/live, /api/array, "
                + "/api/pattern, /healthz, /readyz and /metrics."
        );

    public static Refusal NotJson { get; } =
        new(Status415UnsupportedMediaType, "not-json", "Send the command with Content-Type: application/json.");

    public static Refusal WrongMethod(string allowed) =>
        new(Status405MethodNotAllowed, "wrong-method", $"Use {allowed}.");

    public static Refusal TooLarge(int maxBytes) =>
        new(Status413PayloadTooLarge, ErrorCodes.TooLarge, CommandParser.TooLarge(maxBytes).Message);
}
