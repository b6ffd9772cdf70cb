using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Worker;

/// <summary>OSRM's <c>code</c> for a request, and the rest of its answer.</summary>
internal readonly record struct OsrmAnswer(string Code, JsonElement Body)
{
    public const string Ok = "Ok";
    public const string TooBig = "TooBig";

    /// <summary>The request was in order, but some place of it is near no road, or no road joins its places.</summary>
    public bool FoundNoRoad => Code is "NoSegment" or "NoRoute" or "NoTable";
}

/// <summary>Sends requests to one OSRM server, with a time-out and retries.</summary>
internal sealed class OsrmConnection : IDisposable
{
    private const int Attempts = 3;
    private const int LargestAnswer = 32 << 20;
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromMilliseconds(100);
    private readonly HttpClient http;

    /// <summary>Throws <see cref="InputException"/> unless <paramref name="address"/> is an HTTP address.</summary>
    public OsrmConnection(string address, TimeSpan timeout)
    {
        if (
            !Uri.TryCreate(address, UriKind.Absolute, out var uri)
            || uri.Scheme is not ("http" or "https")
            || uri.Query.Length + uri.Fragment.Length > 0
        )
            throw new InputException("--osrm", "expected the address of an OSRM server, such as http://127.0.0.1:5000");
        Address = uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)
            .TrimEnd('/');

        // OSRM closes a connection that has been idle for 5 s.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            PooledConnectionIdleTimeout = TimeSpan.FromSeconds(4),
        };
        http = new HttpClient(handler) { Timeout = timeout, MaxResponseContentBufferSize = LargestAnswer };
        http.DefaultRequestHeaders.UserAgent.ParseAdd("dispatch");
        if (uri.UserInfo.Length > 0)
            http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(uri.UserInfo)))
            );
    }

    /// <summary>Without any password.</summary>
    public string Address { get; }

    /// <summary>The answer is <c>Ok</c>, <c>TooBig</c> or found no road. Anything else throws <see cref="RoadServerException"/>.</summary>
    public OsrmAnswer Get(string service, string profile, IEnumerable<Place> places, string options)
    {
        var url =
            $"{Address}/{service}/v1/{profile}/{string.Join(';', places.Select(place => $"{place.Lon:0.######},{place.Lat:0.######}"))}?{options}&generate_hints=false";
        for (var attempt = 1; ; attempt++)
        {
            string fault;
            try
            {
                using var request = new HttpRequestMessage(HttpMethod.Get, url);
                using var response = http.Send(request);
                if (response.StatusCode is < HttpStatusCode.InternalServerError and not HttpStatusCode.TooManyRequests)
                    return Read(response);
                fault = $"answered with HTTP status {(int)response.StatusCode}";
            }
            catch (Exception error)
                when (error
                        is HttpRequestException
                            or IOException
                            or InvalidDataException
                            or OperationCanceledException
                            or ObjectDisposedException
                )
            {
                fault =
                    error is OperationCanceledException
                        ? $"did not answer within {http.Timeout.TotalSeconds} s"
                        : "could not be reached";
            }
            if (attempt == Attempts)
                throw new RoadServerException($"the road server {fault}");
            Thread.Sleep(FirstRetryDelay * attempt);
        }
    }

    public void Dispose() => http.Dispose();

    private static OsrmAnswer Read(HttpResponseMessage response)
    {
        // A proxy in front of the server may have a limit of its own, on the length of the address.
        if (response.StatusCode is HttpStatusCode.RequestUriTooLong or HttpStatusCode.RequestHeaderFieldsTooLarge)
            return new OsrmAnswer(OsrmAnswer.TooBig, default);
        try
        {
            var body = JsonSerializer.Deserialize<JsonElement>(response.Content.ReadAsStream());
            var answer = new OsrmAnswer(body.GetProperty("code").GetString() ?? "", body);
            if (answer.Code is OsrmAnswer.Ok or OsrmAnswer.TooBig || answer.FoundNoRoad)
                return answer;
            throw new RoadServerException(
                $"the road server refused a request with the code {Names.Quote(answer.Code)}"
            );
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new RoadServerException(
                $"the road server's answer (HTTP status {(int)response.StatusCode}) is not OSRM's"
            );
        }
    }
}
