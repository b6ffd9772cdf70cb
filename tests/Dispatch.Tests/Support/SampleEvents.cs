namespace Dispatch.Tests.Support;

/// <summary>Events that the tests of several projects send to a worker.</summary>
internal static class SampleEvents
{
    /// <summary>A fleet on the plane, whose clock moves only with its events.</summary>
    public const string Plane = "{'type':'fleet.configured','clock':'events','travel':{'kind':'plane'}}";
}
