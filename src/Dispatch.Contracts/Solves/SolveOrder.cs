using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;

namespace Dispatch.Contracts.Solves;

/// <summary>What a client sends to the solves exchange.</summary>
/// <remarks>Written as JSON, it is valid input again.</remarks>
[Input]
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(SolveRequest), DefaultType)]
[JsonDerivedType(typeof(SolveCancellation), "solve.cancelled")]
internal abstract partial record SolveOrder
{
    /// <summary>The <c>type</c> of a message that names none.</summary>
    public const string DefaultType = "solve.requested";

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json.Options);
}

/// <summary>Stops a solve, which then answers with its best result so far.</summary>
/// <param name="Id">The solve's id. If it was used more than once, the latest solve is meant.</param>
[Public("SolveCancelRequested")]
internal sealed partial record SolveCancellation([Id] string Id) : SolveOrder;
