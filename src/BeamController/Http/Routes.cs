using System.Text.Json;
using BeamController.Control;
using BeamController.Hardware;
using BeamController.Mqtt;
using BeamController.Service;
using BeamController.Settings;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace BeamController.Http;

/// <summary>Answers the requests for the page, the API, the health probes and the metrics.</summary>
internal sealed class Routes(
    AppSettings settings,
    ArrayController controller,
    Reconfigurer reconfigurer,
    MqttBus bus,
    ResultTally results,
    Liveness liveness,
    CollectorRegistry metrics
)
{
    private const string SteerPath = "/api/steer";
    private const string ControlPath = "/api/control";

    private readonly RequestGuard _guard = new(settings.Http);
    private readonly StateReport _report = new(settings);
    private readonly LivePattern _pattern = new(controller);
    private readonly LiveReport _live = new(settings, controller, reconfigurer, bus, results);
    private readonly CommandRoute _steer = new(controller, settings.Controller.Id, command =>
        controller.SubmitJsonAsync(command)
    );
    private readonly CommandRoute _control = new(controller, settings.Controller.Id, message =>
        SubmitControlAsync(message, reconfigurer, results)
    );

    /// <summary>Answers one request, if the guard lets it pass and it has the right method.</summary>
    public Task HandleAsync(HttpContext context)
    {
        var request = context.Request;
        var response = context.Response;
        var allowedMethod =
            request.Path == SteerPath || request.Path == ControlPath ? HttpMethods.Post : HttpMethods.Get;
        SetCommonHeaders(response.Headers, allowedMethod);

        if (_guard.Check(request) is { } refusal)
            return response.RefuseAsync(refusal);
        if (AnswerOf(request, response) is not { } answer)
            return response.RefuseAsync(Refusal.NotFound);
        if (request.Method != allowedMethod)
            return response.RefuseAsync(Refusal.WrongMethod(allowedMethod));
        return answer();
    }

    private static void SetCommonHeaders(IHeaderDictionary headers, string allowedMethod)
    {
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
        headers.Allow = allowedMethod;
    }

    private static Task<CommandResult> SubmitControlAsync(byte[] message, Reconfigurer receiver, IResultSink observer)
    {
        var result = new AwaitedResult(observer);
        receiver.Submit(message, new Envelope(result));
        return result.Task;
    }

    /// <summary>Returns what answers the request, or null if its path is no route.</summary>
    private Func<Task>? AnswerOf(HttpRequest request, HttpResponse response) =>
        request.Path.Value switch
        {
            SteerPath => () => _steer.HandleAsync(request, response),
            ControlPath => () => _control.HandleAsync(request, response),
            "/api/state" => () => response.SendJsonAsync(WriteState),
            "/api/info" => () => response.SendJsonAsync(WriteInfo),
            "/api/live" => () => response.SendJsonAsync(_live.Write),
            "/api/array" => () => response.SendJsonAsync(WriteArray),
            "/api/pattern" => () => SendPatternAsync(response),

            "/healthz" => () => response.SendHealthAsync(WhyNotHealthy()),
            "/readyz" => () => response.SendHealthAsync(WhyNotReady()),
            "/metrics" => () => SendMetricsAsync(response),

            { } path when PageFiles.Has(path) => () => PageFiles.SendAsync(path, response),
            _ => null,
        };

    private void WriteState(Utf8JsonWriter json) => _report.Write(json, controller.State);

    private void WriteInfo(Utf8JsonWriter json) => _report.WriteInfo(json, controller.Planner);

    private void WriteArray(Utf8JsonWriter json) => ArrayReport.Write(json, controller.Planner);

    private async Task SendPatternAsync(HttpResponse response)
    {
        var pattern = await _pattern.CurrentAsync();
        await response.SendJsonAsync(pattern);
    }

    private string? WhyNotHealthy() => liveness.IsAlive ? null : "the steering loop is stuck";

    private string? WhyNotReady()
    {
        // This comes first, because asking a stuck loop for its state would hang too.
        if (WhyNotHealthy() is { } fault)
            return fault;
        if (!bus.IsConnected)
            return "no broker";
        return controller.State.Link.Status == LinkStatus.Up ? null : "no front end";
    }

    private Task SendMetricsAsync(HttpResponse response)
    {
        response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return metrics.CollectAndExportAsTextAsync(response.Body);
    }
}
