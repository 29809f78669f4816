"""Set the course up in .venv, and open it, test it or run one of its commands.

This file uses the standard library alone, and syntax that old Pythons can read, so that it can
always say what is missing. For the same reason it carries its own Spanish.
"""

import hashlib
import locale
import os
import signal
import subprocess
import sys
from typing import Any

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))
STAMP = os.path.join(VENV, "simlib-installed.txt")

# The extras that a command needs beside `handouts`, and the modules behind the authors' commands.
EXTRAS = {"test": ["test"], "messages": ["test"], "check": ["dev", "test"], "reference": ["dev"]}
TOOLS = {"refresh": "tools.refresh", "messages": "tools.messages", "twins": "tools.twins"}
TOOLS.update(check="tools.check", reference="tools.reference", benchmarks="benchmarks")

MESSAGES = {
    "help": (
        "python run.py                 open the course in JupyterLab\n"
        "python run.py test            run the tests\n"
        "python run.py handouts        build the handouts\n"
        "python run.py worksheet       make exercise sheets and their key\n"
        "python run.py simlib ARGS     any simlib command; try: python run.py simlib --help\n"
        "python run.py reference       build the reference of the library\n"
        "For authors: refresh, twins, messages, check, benchmarks (see docs/programmers).\n"
        "Add --lang es for Spanish.",
        "python run.py                 abre el curso en JupyterLab\n"
        "python run.py test            ejecuta las pruebas del proyecto\n"
        "python run.py handouts        genera los apuntes\n"
        "python run.py worksheet       genera hojas de ejercicios y su clave\n"
        "python run.py simlib ARGS     cualquier comando de simlib; prueba: "
        "python run.py simlib --help\n"
        "python run.py reference       genera la referencia de la biblioteca, en inglés\n"
        "Para autores: refresh, twins, messages, check, benchmarks (ver docs/programmers).\n"
        "Agrega --lang en para usarlo en inglés.",
    ),
    "old": (
        "The course needs Python 3.11 or later, and this is {0}. Get it from python.org.",
        "El curso necesita Python 3.11 o posterior, y este es {0}. Descárgalo de python.org.",
    ),
    "alone": (
        "run.py needs the rest of the course beside it. If this is a ZIP file, extract all of it.",
        "run.py necesita el resto del curso a su lado. Si es un archivo ZIP, extráelo completo.",
    ),
    "venv": (
        "Could not make the environment {0}. Check that you may write there. "
        "On Debian or Ubuntu, first run: sudo apt install python3-venv",
        "No se pudo crear el entorno {0}. Comprueba que puedes escribir ahí. "
        "En Debian o Ubuntu, ejecuta antes: sudo apt install python3-venv",
    ),
    "installing": (
        "Installing what the course needs. This takes a few minutes, once.",
        "Instalando lo que necesita el curso. Tarda unos minutos, solo la primera vez.",
    ),
    "pip": (
        "The installation did not finish; pip's message is above. Check your connection and your "
        "free disk space, then run the same command again. On Windows, a folder with a short "
        "path, such as C:\\course, avoids the limit on long paths.",
        "La instalación no terminó; arriba está el mensaje de pip. Revisa tu conexión y el espacio "
        "en disco, y repite el mismo comando. En Windows, una carpeta de ruta corta, como "
        "C:\\curso, evita el límite de longitud de las rutas.",
    ),
    "interrupted": (
        "Stopped. Run the same command again to finish the installation.",
        "Interrumpido. Repite el mismo comando para terminar la instalación.",
    ),
    "language": ("--lang takes en or es.", "--lang admite en o es."),
}


class Stop(Exception):
    """The launcher cannot go on. Its arguments are a key of MESSAGES and the message's values."""


def say(language: str, key: str, *values: str) -> None:
    text = MESSAGES[key][language == "es"].format(*values)
    encoding = sys.stdout.encoding or "ascii"
    stream = sys.stdout if key == "help" else sys.stderr
    print(text.encode(encoding, "replace").decode(encoding), file=stream, flush=True)


def system_language() -> str:
    names = ("SIMLIB_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next(filter(None, map(os.environ.get, names)), "")
    if not setting and sys.platform == "win32":
        import ctypes

        setting = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "es" if setting.lower().startswith("es") else "en"


def take_language(arguments: "list[str]") -> "tuple[str, list[str]]":
    """The language that was asked for, or else the system's, and the other arguments."""
    for i, argument in enumerate(arguments):
        if argument == "--lang" or argument.startswith("--lang="):
            end = i + (2 if argument == "--lang" else 1)
            language = "=".join(arguments[i:end]).partition("=")[2]
            if language not in ("en", "es"):
                raise Stop("language")
            return language, arguments[:i] + arguments[end:]
    return system_language(), arguments


def fingerprint() -> str:
    """What an installation depends on: the list of dependencies, and where the course is."""
    try:
        with open(os.path.join(ROOT, "pyproject.toml"), "rb") as file:
            return hashlib.sha256(file.read() + os.fsencode(ROOT)).hexdigest()
    except OSError:
        raise Stop("alone") from None


def read_stamp() -> "list[str]":
    """The fingerprint of the last installation that finished, and then its extras."""
    try:
        with open(STAMP, encoding="ascii") as file:
            return file.read().split()
    except (OSError, ValueError):
        return []


def works(*arguments: str) -> bool:
    """Whether the environment's Python runs with these arguments."""
    try:
        quiet = subprocess.DEVNULL
        return call([PYTHON, *arguments], stdout=quiet, stderr=quiet) == 0
    except OSError:
        return False


def call(command: "list[str]", **options: Any) -> int:
    """Run a command to its end. A request to terminate is passed on, so that none is left over."""
    child = subprocess.Popen(command, **options)
    stops = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    stops = [number for number in stops if signal.getsignal(number) == signal.SIG_DFL]
    for number in stops:
        signal.signal(number, lambda number, frame: child.send_signal(number))
    try:
        status = child.wait()
    finally:
        for number in stops:
            signal.signal(number, signal.SIG_DFL)
    return 128 - status if status < 0 else status


def install(extras: "list[str]", language: str) -> None:
    """Install unless that is done. The stamp is written last, so an interruption leaves none."""
    current, stamp = fingerprint(), read_stamp()
    if stamp[:1] == [current] and set(extras) <= set(stamp) and works("-c", ""):
        return
    say(language, "installing")
    if not works("-m", "pip", "--version"):
        # Only an environment is ever cleared, never another folder that has its name.
        clear = ["--clear"] if os.path.exists(os.path.join(VENV, "pyvenv.cfg")) else []
        if call([sys.executable, "-m", "venv", *clear, VENV]):
            raise Stop("venv", VENV)
    if stamp:
        write_stamp([])
    extras = sorted({"handouts", *extras, *stamp[1:]})
    target = ".[" + ",".join(extras) + "]"
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable", target]
    if call(pip, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        raise Stop("pip")
    write_stamp([current, *extras])


def write_stamp(words: "list[str]") -> None:
    with open(STAMP, "w", encoding="ascii") as file:
        file.write(" ".join(words))


def plan(arguments: "list[str]") -> "tuple[list[str], list[str], str]":
    """The extras to install, the module to run with its arguments, and the folder to run it in."""
    if not arguments or arguments[0].startswith("-"):
        arguments = ["lab", *arguments]
    command, rest = arguments[0], arguments[1:]
    if command == "test":
        workers = "--numprocesses=" + str(min(4, os.cpu_count() or 1))
        return EXTRAS["test"], ["pytest", workers, "--dist=loadfile", *rest], ROOT
    if command in TOOLS:
        return EXTRAS.get(command, []), [TOOLS[command], *rest], ROOT
    return [], ["simlib", *(rest if command == "simlib" else arguments)], os.getcwd()


def main(arguments: "list[str]") -> int:
    language = system_language()
    try:
        language, arguments = take_language(arguments)
        if arguments[:1] in (["-h"], ["--help"], ["help"]):
            say(language, "help")
            return 0
        if tuple(sys.version_info) < (3, 11):
            raise Stop("old", sys.version.split()[0])
        extras, command, folder = plan(arguments)
        install(extras, language)
    except Stop as stop:
        say(language, *stop.args)
        return 2
    except KeyboardInterrupt:
        say(language, "interrupted")
        return 130
    signal.signal(signal.SIGINT, lambda number, frame: None)  # The command answers Ctrl+C itself.
    environment = dict(os.environ, SIMLIB_LANG=language, JUPYTER_PREFER_ENV_PATH="1")
    if command[0] == "pytest":  # Or each of the tests' many kernels compiles the library anew.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return call([PYTHON, "-m", *command], cwd=folder, env=environment)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
