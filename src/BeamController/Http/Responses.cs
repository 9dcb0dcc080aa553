using System.Text.Json;
using BeamController.Control;
using BeamController.Formats;
using Microsoft.AspNetCore.Http;

namespace BeamController.Http;

/// <summary>Sends the kinds of response that the routes share.</summary>
internal static class Responses
{
    /// <summary>Sends JSON that has been written already.</summary>
    public static async Task SendJsonAsync(this HttpResponse response, byte[] json)
    {
        response.ContentType = "application/json";
        response.ContentLength = json.Length;
        await response.Body.WriteAsync(json);
    }

    /// <summary>Writes JSON without indentation, and sends it.</summary>
    public static Task SendJsonAsync(this HttpResponse response, Action<Utf8JsonWriter> write) =>
        response.SendJsonAsync(JsonFile.Write(write, indented: false));

    /// <summary>Sends a refusal, in the same form as a command's error.</summary>
    public static Task RefuseAsync(this HttpResponse response, Refusal refusal)
    {
        response.StatusCode = refusal.StatusCode;
        if (refusal.StatusCode == StatusCodes.Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Basic realm=\"beamctl\", charset=\"UTF-8\"";

        return response.SendJsonAsync(json =>
        {
            json.WriteStartObject();
            new CommandError(refusal.Code, refusal.Message).WriteTo(json);
            json.WriteEndObject();
        });
    }

    /// <summary>Answers a health probe with the fault, or with "ok" if there is none.</summary>
    public static Task SendHealthAsync(this HttpResponse response, string? fault)
    {
        response.StatusCode = fault is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        response.ContentType = "text/plain";
        return response.WriteAsync($"{fault ?? "ok"}\n");
    }
}
