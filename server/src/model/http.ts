/** IANA's HTTP Method Registry, the everyday ones first. */
export const METHODS: readonly string[] = (
  'GET POST PUT PATCH DELETE HEAD OPTIONS QUERY TRACE CONNECT ACL BASELINE-CONTROL BIND CHECKIN CHECKOUT COPY LABEL ' +
  'LINK LOCK MERGE MKACTIVITY MKCALENDAR MKCOL MKREDIRECTREF MKWORKSPACE MOVE ORDERPATCH PRI PROPFIND PROPPATCH ' +
  'REBIND REPORT SEARCH UNBIND UNCHECKOUT UNLINK UNLOCK UPDATE UPDATEREDIRECTREF VERSION-CONTROL'
).split(' ');

/** IANA's HTTP Status Code Registry. */
export const STATUS_PHRASES: ReadonlyMap<number, string> = new Map(
  Object.entries({
    100: 'Continue',
    101: 'Switching Protocols',
    102: 'Processing',
    103: 'Early Hints',
    200: 'OK',
    201: 'Created',
    202: 'Accepted',
    203: 'Non-Authoritative Information',
    204: 'No Content',
    205: 'Reset Content',
    206: 'Partial Content',
    207: 'Multi-Status',
    208: 'Already Reported',
    226: 'IM Used',
    300: 'Multiple Choices',
    301: 'Moved Permanently',
    302: 'Found',
    303: 'See Other',
    304: 'Not Modified',
    305: 'Use Proxy',
    307: 'Temporary Redirect',
    308: 'Permanent Redirect',
    400: 'Bad Request',
    401: 'Unauthorized',
    402: 'Payment Required',
    403: 'Forbidden',
    404: 'Not Found',
    405: 'Method Not Allowed',
    406: 'Not Acceptable',
    407: 'Proxy Authentication Required',
    408: 'Request Timeout',
    409: 'Conflict',
    410: 'Gone',
    411: 'Length Required',
    412: 'Precondition Failed',
    413: 'Content Too Large',
    414: 'URI Too Long',
    415: 'Unsupported Media Type',
    416: 'Range Not Satisfiable',
    417: 'Expectation Failed',
    421: 'Misdirected Request',
    422: 'Unprocessable Content',
    423: 'Locked',
    424: 'Failed Dependency',
    425: 'Too Early',
    426: 'Upgrade Required',
    428: 'Precondition Required',
    429: 'Too Many Requests',
    431: 'Request Header Fields Too Large',
    451: 'Unavailable For Legal Reasons',
    500: 'Internal Server Error',
    501: 'Not Implemented',
    502: 'Bad Gateway',
    503: 'Service Unavailable',
    504: 'Gateway Timeout',
    505: 'HTTP Version Not Supported',
    506: 'Variant Also Negotiates',
    507: 'Insufficient Storage',
    508: 'Loop Detected',
    510: 'Not Extended',
    511: 'Network Authentication Required',
  }).map(([code, phrase]) => [Number(code), phrase]),
);

export const ENCTYPES: readonly string[] = [
  'application/x-www-form-urlencoded',
  'multipart/form-data',
  'application/json',
  'text/plain',
];

export const CONTENT_TYPES: readonly string[] = (
  'application/json application/xml text/xml text/plain text/csv text/html application/problem+json application/pdf ' +
  'application/yaml application/zip application/octet-stream text/calendar text/tab-separated-values image/png image/jpeg'
).split(' ');

export const REQUEST_HEADERS: readonly string[] = (
  'Accept Accept-Language Authorization Cache-Control Content-Type Cookie Idempotency-Key If-Match ' +
  'If-Modified-Since If-None-Match Range User-Agent X-API-Key X-Request-ID'
).split(' ');

export const RESPONSE_HEADERS: readonly string[] = (
  'Allow Cache-Control Content-Disposition Content-Language Content-Type ETag Expires Last-Modified Link Location ' +
  'Retry-After Set-Cookie Vary WWW-Authenticate'
).split(' ');

export const CHARSETS: readonly string[] = ['UTF-8', 'ISO-8859-1', 'windows-1252', 'UTF-16', 'US-ASCII'];

export function isStatusCode(text: string): boolean {
  return /^[1-5]\d\d$/.test(text);
}

/** A content type without its parameters, in lower case. */
export function mediaType(contentType: string): string {
  return contentType.split(';')[0].trim().toLowerCase();
}
