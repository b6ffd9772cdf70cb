# Build from the repository's root: docker build -f deploy/Dockerfile -t dispatch .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src
COPY simulators simulators
RUN dotnet publish src/Dispatch.Cli -c Release -o /app && mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY --from=build --chown=$APP_UID /data /data
USER $APP_UID
# On this address the worker needs DISPATCH_API_KEYS, DISPATCH_API_KEYS_FILE or DISPATCH_RUN_OPEN=true.
ENV DISPATCH_URLS=http://0.0.0.0:5080 DISPATCH_DATA=/data DISPATCH_LOG_FORMAT=json
EXPOSE 5080
ENTRYPOINT ["dotnet", "/app/dispatch.dll"]
CMD ["worker"]
