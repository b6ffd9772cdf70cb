using Dispatch.Contracts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Dispatch.Worker;

/// <summary>A request that fails for a reason that its sender should hear.</summary>
internal sealed class HttpProblem(int status, string detail) : Exception(detail)
{
    public int Status => status;
}

/// <summary>Reads bodies, and writes JSON answers and RFC 9457 problems.</summary>
internal static class Responses
{
    public const int LargestBody = 16 << 20;

    public static async Task<byte[]> BodyAsync(this HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        return body.ToArray();
    }

    public static Task AnswerAsync(this HttpContext http, object value, int status = 200) => http.AnswerAsync(Json.ToBytes(value), "application/json", status);

    public static async Task AnswerAsync(this HttpContext http, ReadOnlyMemory<byte> body, string contentType, int status = 200)
    {
        (http.Response.StatusCode, http.Response.ContentType, http.Response.ContentLength) = (status, contentType, body.Length);
        await http.Response.Body.WriteAsync(body, http.RequestAborted);
    }

    /// <summary>A segment of the path as it was sent, decoded once. Routing leaves %2F alone, and an id may hold a slash.</summary>
    public static string Segment(this HttpContext http, int index) =>
        Uri.UnescapeDataString(http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/').ElementAtOrDefault(index + 1) ?? "");

    public static async Task AsProblems(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);
            if (!http.Response.HasStarted && http.Response.StatusCode >= 400) await ProblemAsync(http, http.Response.StatusCode, "There is no such route, or it takes another method.");
        }
        catch (Exception error) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested && StatusOf(error) is { } status)
        {
            var detail = status == 503 && error is not HttpProblem ? "The store or the broker is not answering; try again." : error.Message;
            await ProblemAsync(http, status, detail, (error as InputException)?.Errors);
        }
    }

    private static int? StatusOf(Exception error) => error switch
    {
        InputException => 400,
        HttpProblem problem => problem.Status,
        BadHttpRequestException bad => bad.StatusCode,
        OperationCanceledException or MassTransit.MassTransitException => 503,
        _ => RedisConnection.IsOutage(error) ? 503 : null,
    };

    private static Task ProblemAsync(HttpContext http, int status, string detail, IReadOnlyList<InputError>? errors = null) =>
        http.AnswerAsync(Json.ToBytes(new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail, errors)), "application/problem+json", status);
}

internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<InputError>? Errors);
