namespace Dispatch.Contracts.Description;

/// <summary>What a value is on the wire. The generator compiles this file too.</summary>
internal enum ValueKind
{
    Number,
    Integer,
    Flag,
    Text,

    /// <summary>Short text, or a number that is read as its text.</summary>
    Id,

    /// <summary>Letters, digits, '-' and '_', which are safe in an address or a routing key.</summary>
    Name,
    Time,

    /// <summary>An enum's value, in kebab case.</summary>
    Choice,

    /// <summary>Any JSON object.</summary>
    Json,

    /// <summary>Values by name.</summary>
    Map,

    /// <summary>Rows of numbers, where null is a forbidden leg.</summary>
    Matrix,
    List,

    /// <summary>Another record of the wire format.</summary>
    Record,
}
