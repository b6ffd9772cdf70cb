using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Dispatch.Web;

/// <summary>A request that fails for a reason that its sender should hear.</summary>
internal sealed class HttpProblem(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static int StatusOf(FailureKind kind) =>
        kind switch
        {
            FailureKind.NotFound => StatusCodes.Status404NotFound,
            FailureKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
            FailureKind.Busy => StatusCodes.Status429TooManyRequests,
            FailureKind.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        };
}

/// <summary>Reads bodies, and writes JSON answers and RFC 9457 problems.</summary>
internal static class Responses
{
    public static HttpProblem TooLarge(Limits limits) => new(413, $"Nothing was taken: {limits.MessageTooLarge}.");

    public static async Task<byte[]> BodyAsync(this HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        return body.ToArray();
    }

    public static Task AnswerAsync(this HttpContext http, object value, int status = 200) =>
        http.AnswerAsync(Json.ToBytes(value), "application/json", status);

    public static async Task AnswerAsync(
        this HttpContext http,
        ReadOnlyMemory<byte> body,
        string contentType,
        int status = 200
    )
    {
        http.Response.StatusCode = status;
        http.Response.ContentType = contentType;
        http.Response.ContentLength = body.Length;
        await http.Response.Body.WriteAsync(body, http.RequestAborted);
    }

    /// <summary>A segment of the path as it was sent, decoded once. Routing leaves %2F alone, and an id may hold a slash.</summary>
    public static string Segment(this HttpContext http, int index) =>
        Uri.UnescapeDataString(
            http.Features.GetRequiredFeature<IHttpRequestFeature>()
                .RawTarget.Split('?')[0]
                .Split('/')
                .ElementAtOrDefault(index + 1)
                ?? ""
        );

    public static async Task AsProblems(HttpContext http, RequestDelegate next, Limits limits, Serilog.ILogger log)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);
            if (!http.Response.HasStarted && http.Response.StatusCode >= 400)
                await ProblemAsync(
                    http,
                    http.Response.StatusCode,
                    "There is no such route, or it takes another method."
                );
        }
        catch (Exception error) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            var problem = ProblemOf(error, limits);
            if (problem is null)
                log.Error(error, "A request to {Route} failed", http.GetEndpoint()?.DisplayName);
            if (problem?.Status == 503)
                http.Response.Headers.RetryAfter = "1";
            await ProblemAsync(
                http,
                problem?.Status ?? 500,
                problem?.Message ?? RequestFailedException.InternalMessage,
                (error as InputException)?.Errors
            );
        }
    }

    private static HttpProblem? ProblemOf(Exception error, Limits limits) =>
        error switch
        {
            InputException => new HttpProblem(400, error.Message),
            HttpProblem problem => problem,
            RequestFailedException failed => new HttpProblem(HttpProblem.StatusOf(failed.Kind), failed.Message),
            BadHttpRequestException bad => bad.StatusCode == 413
                ? TooLarge(limits)
                : new HttpProblem(bad.StatusCode, bad.Message),
            _ when error
                    is OperationCanceledException
                        or TimeoutException
                        or MassTransit.MassTransitException
                        or RabbitMQ.Client.Exceptions.RabbitMQClientException
                    || RedisConnection.IsOutage(error) => new HttpProblem(
                503,
                "The store or the broker is not answering; try again."
            ),
            _ => null,
        };

    private static Task ProblemAsync(
        HttpContext http,
        int status,
        string detail,
        IReadOnlyList<InputError>? errors = null
    ) =>
        http.AnswerAsync(
            Json.ToBytes(new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail, errors)),
            "application/problem+json",
            status
        );
}

internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<InputError>? Errors);
