using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web;

internal static class SolveRoutes
{
    private const string Root = "/v1/solves";

    /// <summary>How long a DELETE waits for the search to hand in its best.</summary>
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan QueuePatience = TimeSpan.FromSeconds(30);

    public static void Map(WebApplication app, WorkerParts parts, SolveDesk desk, CancellationToken stopping)
    {
        app.MapPost(Root, async http =>
        {
            var wait = http.Request.Query["wait"].ToString().ToLowerInvariant() switch
            {
                "true" or "1" => true,
                "" or "false" or "0" => false,
                _ => throw new InputException("wait", "expected true or false"),
            };
            var request =
                SolveReader.Read(await http.BodyAsync()) as SolveRequest
                ?? throw new InputException("type", $"expected solve.requested; to cancel a solve, DELETE {Root}/ID");
            parts.Readiness.RequireAll();
            using var patience = new CancellationTokenSource(QueuePatience);
            var run = await desk.AcceptAsync(request, replyTo: null, patience.Token);
            http.Response.Headers.Location = $"{Root}/{Uri.EscapeDataString(run.Id)}";
            await (
                wait
                    ? AnswerWhenDoneAsync(http, run)
                    : http.AnswerAsync(new SolveReport(run.Id, SolveStatus.Queued), 202)
            );
        });
        app.MapGet($"{Root}/{{id}}", async http =>
            await http.AnswerAsync(await desk.ReportAsync(await RunOf(http)) ?? throw NoSolve(http))
        );
        app.MapDelete($"{Root}/{{id}}", async http =>
        {
            var run = await RunOf(http);
            using var patience = new CancellationTokenSource(StopPatience);
            await desk.CancelAsync(run, patience.Token);
            await ((Task)desk.WaitForAnswerAsync(run, patience.Token)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
            var report = await desk.ReportAsync(run) ?? throw NoSolve(http);
            await http.AnswerAsync(report, report.IsAnswer ? 200 : 202);
        });

        async Task<AcceptedSolve> RunOf(HttpContext http) =>
            await desk.FindAsync(http.Segment(2)) ?? throw NoSolve(http);

        async Task AnswerWhenDoneAsync(HttpContext http, AcceptedSolve run)
        {
            using var leaving = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
            try
            {
                var answer = await desk.WaitForAnswerAsync(run, leaving.Token)
                    ?? throw new HttpProblem(503, "The store has lost the solve; send it again.");
                if (answer.Result is null)
                    throw new HttpProblem(
                        answer.Status == SolveStatus.Cancelled ? 409 : 500,
                        string.Join("; ", answer.Errors!.AsEnumerable())
                    );
                await http.AnswerAsync(answer);
            }
            catch (OperationCanceledException) when (!http.RequestAborted.IsCancellationRequested)
            {
                throw new HttpProblem(
                    503,
                    $"This worker is stopping. The solve goes on; ask for it at {http.Response.Headers.Location}."
                );
            }
            catch (OperationCanceledException) when (run.Id == run.Key)
            {
                // The client has left without learning the id, so nobody could ever fetch the answer.
                await desk.CancelAsync(run, stopping);
            }
        }
    }

    private static HttpProblem NoSolve(HttpContext http) =>
        new(404, $"There is no solve {Names.Quote(http.Segment(2))}. An answer is kept for an hour.");
}
