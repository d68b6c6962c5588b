CORE_LIBS += -lglpk
