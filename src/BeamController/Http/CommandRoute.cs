using BeamController.Control;
using BeamController.Service;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace BeamController.Http;

/// <summary>Takes a command or a control message from a request's body, and answers with its result.</summary>
/// <param name="submit">Hands the body to whatever obeys it.</param>
internal sealed class CommandRoute(
    ArrayController controller,
    string controllerId,
    Func<byte[], Task<CommandResult>> submit
)
{
    // A timed command's result may be days away.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    public async Task HandleAsync(HttpRequest request, HttpResponse response)
    {
        // A form on another site cannot send this type without the browser asking first.
        if (!request.HasJsonContentType())
        {
            await response.RefuseAsync(Refusal.NotJson);
            return;
        }

        var maxBytes = controller.Planner.MaxCommandBytes;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        var command = await TryReadBodyAsync(request);
        if (command is null)
        {
            await response.RefuseAsync(Refusal.TooLarge(maxBytes));
            return;
        }

        var outcome = await submit(command).OrNullAfter(LongestWait);
        if (outcome is not { } result)
        {
            response.StatusCode = StatusCodes.Status202Accepted;
            await response.SendJsonAsync("""{"status":"waiting"}"""u8.ToArray());
            return;
        }

        response.StatusCode = StatusCodeOf(result.Status);
        await response.SendJsonAsync(json => ResultReport.Write(json, result, controllerId));
    }

    /// <summary>Returns the body, or null if it passes the server's limit.</summary>
    private static async Task<byte[]?> TryReadBodyAsync(HttpRequest request)
    {
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body);
            return body.ToArray();
        }
        catch (BadHttpRequestException bad) when (bad.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return null;
        }
    }

    private static int StatusCodeOf(CommandStatus status) =>
        status switch
        {
            CommandStatus.Applied or CommandStatus.Sent => StatusCodes.Status200OK,
            CommandStatus.Rejected => StatusCodes.Status400BadRequest,
            CommandStatus.Failed => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status409Conflict,
        };
}
