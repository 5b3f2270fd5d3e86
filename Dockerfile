# The Python that the tests run on.
FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/foggara && /opt/foggara/bin/pip install --no-cache-dir /source

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home foggara && install -d -o foggara -m 700 /data
COPY --from=build /opt/foggara /opt/foggara
ENV PATH=/opt/foggara/bin:$PATH FOGGARA_DATA=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["foggara", "web", "--host", "0.0.0.0", "--port", "8000"]
