using Dispatch.Worker.Configuration;
using Dispatch.Worker.Failures;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Http;

/// <summary>Ends a request with an HTTP status, and with a reason that its sender should hear.</summary>
internal sealed class HttpProblem(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static HttpProblem Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);

    public static HttpProblem NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    public static HttpProblem TooLarge(Limits limits) =>
        new(StatusCodes.Status413PayloadTooLarge, $"Nothing was taken: {limits.MessageTooLarge}.");

    public static HttpProblem Unavailable(string detail) => new(StatusCodes.Status503ServiceUnavailable, detail);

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
