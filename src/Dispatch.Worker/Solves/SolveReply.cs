using Dispatch.Contracts;
using Dispatch.Contracts.Solves;

namespace Dispatch.Worker.Solves;

/// <summary>A report as its client expects it: with the message type and request id that it matches by.</summary>
internal sealed record SolveReply(object Message, string MessageType, string? RequestId)
{
    private const string UrnPrefix = "urn:message:";

    /// <summary>Where a client that names no types is taken to have them: in our own public messages.</summary>
    private const string DefaultNamespace = $"{UrnPrefix}Dispatch.Messages:";

    public static SolveReply Of(SolveReport report, ReplyAddress to, TimeProvider clock)
    {
        // With the request's id on it, progress would be taken for the answer.
        if (!report.IsAnswer)
            return new SolveReply(report, BesideRequest(to, "SolveProgress"), RequestId: null);

        if (report.Result is not null)
            return new SolveReply(report, to.CompletedType ?? BesideRequest(to, "SolveCompleted"), to.RequestId);

        // A client that awaits only success hears of failure as a fault, which it throws, and so does not wait in vain.
        if (to is { FailedType: null, CompletedType: not null, RequestType: { } requestType })
        {
            var faultType = $"{UrnPrefix}MassTransit:Fault[[{requestType.Replace(UrnPrefix, "")}]]";
            return new SolveReply(FaultOf(report, clock), faultType, to.RequestId);
        }

        return new SolveReply(report, to.FailedType ?? BesideRequest(to, "SolveFailed"), to.RequestId);
    }

    /// <summary>The JSON of a <see cref="MassTransitEnvelope"/> around the message.</summary>
    public byte[] ToEnvelope()
    {
        var envelope = new
        {
            MessageId = Guid.NewGuid(),
            RequestId,
            MessageType = new[] { MessageType },
            Message,
        };
        return Json.ToBytes(envelope);
    }

    /// <summary>The URN of a type of this name that is declared beside the request's.</summary>
    private static string BesideRequest(ReplyAddress to, string name) =>
        to.RequestType is { } request ? request[..ReplyAddress.NameStart(request)] + name : DefaultNamespace + name;

    /// <summary>The fields of MassTransit's <c>Fault</c> that its request client reads.</summary>
    private static object FaultOf(SolveReport report, TimeProvider clock) =>
        new
        {
            FaultId = Guid.NewGuid(),
            Timestamp = clock.GetUtcNow().UtcDateTime,
            Exceptions = report.Errors!.Select(error => new
            {
                ExceptionType = report.Type,
                Message = error.ToString(),
            }),
        };
}
