using System.Net.Http.Headers;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Store;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Dispatch.Web.Http;

/// <summary>Reads the parts of a request that several routes share.</summary>
internal static class Requests
{
    public static async Task<byte[]> ReadBodyAsync(this HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        return body.ToArray();
    }

    /// <summary>The route's <c>{fleet}</c>. A name that no fleet could have is not found.</summary>
    public static string FleetName(this HttpContext http)
    {
        var fleet = (string)http.Request.RouteValues["fleet"]!;
        return Names.IsFleet(fleet) ? fleet : throw RequestFailedException.NoFleet(fleet);
    }

    /// <summary>
    /// A segment of the path as it was sent, counted from 0 and decoded once. Routing leaves %2F alone, and an id may
    /// hold a slash.
    /// </summary>
    public static string PathSegment(this HttpContext http, int index)
    {
        var path = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var segments = path.Split('/')[1..];
        return Uri.UnescapeDataString(segments.ElementAtOrDefault(index) ?? "");
    }

    /// <summary>Empty if the query has no such parameter.</summary>
    public static string Query(this HttpContext http, string name) => http.Request.Query[name].ToString();

    /// <summary>The parameters from and to. An offset's plus reads as a space unless it was escaped.</summary>
    public static GivenRange QueryRange(this HttpContext http)
    {
        return new GivenRange(Read("from"), Read("to"));

        GivenTime Read(string name) => GivenTime.Read(name, http.Query(name).Replace(' ', '+'));
    }

    /// <summary>Whether the caller wants the outcome, and not only word that the request was taken.</summary>
    public static bool WantsToWait(this HttpContext http) => http.QueryFlag("wait");

    /// <summary>False if the query has no such parameter.</summary>
    public static bool QueryFlag(this HttpContext http, string name) =>
        http.Query(name).ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "" or "false" or "0" => false,
            _ => throw new InputException(name, "expected true or false"),
        };

    /// <summary>
    /// How long the caller would wait for the outcome, by the header <c>Prefer: wait=SECONDS</c>. RFC 7240 has a
    /// preference that cannot be read ignored.
    /// </summary>
    public static TimeSpan? PreferredWait(this HttpContext http)
    {
        foreach (var text in http.Request.Headers.GetCommaSeparatedValues("Prefer"))
        {
            var isWait = NameValueHeaderValue.TryParse(text, out var preference) && preference.Name == "wait";
            if (isWait && ushort.TryParse(preference!.Value, out var seconds))
                return TimeSpan.FromSeconds(seconds);
        }
        return null;
    }
}
