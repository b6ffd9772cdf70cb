using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Store;
using MassTransit;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using RabbitMQ.Client.Exceptions;

namespace Dispatch.Web.Http;

/// <summary>Answers every failed request with a <see cref="Problem"/>, and logs unexpected errors.</summary>
internal sealed class ProblemMiddleware(Limits limits, Serilog.ILogger log)
{
    private const string RetryAfterSeconds = "1";

    public async Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        var response = http.Response;
        response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await next(http);

            // Routing sets a status, and writes no body.
            if (!response.HasStarted && response.StatusCode >= StatusCodes.Status400BadRequest)
                await WriteAsync(http, response.StatusCode, "There is no such route, or it takes another method.");
        }
        catch (Exception error) when (!response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            var problem = Translate(error);
            if (problem is null)
            {
                log.Error(error, "A request to {Route} failed", http.GetEndpoint()?.DisplayName);
                await WriteAsync(
                    http,
                    StatusCodes.Status500InternalServerError,
                    RequestFailedException.InternalMessage
                );
                return;
            }

            if (problem.Status == StatusCodes.Status503ServiceUnavailable)
                response.Headers.RetryAfter = RetryAfterSeconds;
            await WriteAsync(http, problem.Status, problem.Message, (error as InputException)?.Errors);
        }
    }

    private static bool IsOutage(Exception error) =>
        error is OperationCanceledException or TimeoutException or MassTransitException or RabbitMQClientException
        || RedisConnection.IsOutage(error);

    private static Task WriteAsync(
        HttpContext http,
        int status,
        string detail,
        IReadOnlyList<InputError>? errors = null
    )
    {
        var problem = new Problem("about:blank", ReasonPhrases.GetReasonPhrase(status), status, detail, errors);
        return http.AnswerAsync(Json.ToBytes(problem), Problem.ContentType, status);
    }

    /// <summary>Null for an unexpected error, whose message is not for the sender.</summary>
    private HttpProblem? Translate(Exception error) =>
        error switch
        {
            InputException => new HttpProblem(StatusCodes.Status400BadRequest, error.Message),
            HttpProblem problem => problem,
            RequestFailedException failed => new HttpProblem(HttpProblem.StatusOf(failed.Kind), failed.Message),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => HttpProblem.TooLarge(
                limits
            ),
            BadHttpRequestException bad => new HttpProblem(bad.StatusCode, bad.Message),
            _ when IsOutage(error) => HttpProblem.Unavailable("The store or the broker is not answering; try again."),
            _ => null,
        };
}
