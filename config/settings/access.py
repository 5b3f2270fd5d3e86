"""Who gets in, and how: middleware, accounts, e-mail and the API."""

import os

from calcnote.files import MOST_FILE_BYTES
from config.settings import environment, mail

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "projects.guards.policy.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "projects.guards.errors.api_answers_json",
    "django.middleware.common.CommonMiddleware",
    # Ahead of the CSRF check, which reads the body.
    "projects.guards.middleware.RequestGuard",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
DATA_UPLOAD_MAX_MEMORY_SIZE = MOST_FILE_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
FOGGARA_TILE_HOSTS = environment.tile_hosts()

if environment.https():
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

AUTH_USER_MODEL = "projects.User"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "project-list"
LOGOUT_REDIRECT_URL = "login"
PASSWORD_RESET_TIMEOUT = 24 * 3600
_RULES = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_RULES}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_RULES}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_RULES}.CommonPasswordValidator"},
    {"NAME": f"{_RULES}.NumericPasswordValidator"},
]
# Anyone with an account can own a project, so this lets any user bring in anyone.
FOGGARA_OWNERS_ADD_ACCOUNTS = environment.flag("FOGGARA_OWNERS_ADD_ACCOUNTS")

FOGGARA_SENDS_EMAIL = bool(os.environ.get("EMAIL_URL"))
if FOGGARA_SENDS_EMAIL:
    globals().update(mail.smtp_settings(os.environ["EMAIL_URL"]))
DEFAULT_FROM_EMAIL = os.environ.get("FOGGARA_EMAIL_FROM") or "foggara@localhost"

FOGGARA_API_REQUESTS_PER_MINUTE = environment.count("FOGGARA_API_REQUESTS_PER_MINUTE", 12_000)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "projects.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["projects.guards.rate.RequestRate"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["projects.api.protocol.JSONParser"],
    "DEFAULT_PAGINATION_CLASS": "projects.api.protocol.Pagination",
    "DEFAULT_METADATA_CLASS": "projects.api.protocol.Metadata",
    "DEFAULT_SCHEMA_CLASS": "projects.api.description.Schema",
    "EXCEPTION_HANDLER": "projects.api.protocol.handle_exception",
    # `?format=` is left to the routes that export files.
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Foggara API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send a token as `Authorization: Bearer …`. Make one on the page *API tokens*, or post a "
        "user name and a password to `auth/token/`. Lists come in pages (`page`, `page_size`). "
        "Messages follow `Accept-Language` (`fr` or `en`)."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    # Choices stay inside their field: named apart, two fields called `kind` would collide.
    "POSTPROCESSING_HOOKS": ["projects.api.description.add_error_component"],
}
