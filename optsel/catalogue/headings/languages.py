"""Catalogue headings in French, Spanish, Italian, Russian and Chinese, a line for each."""

from optsel.inputs.headers import Field
from optsel.inputs.units import Dimension

_SPELLINGS = {
    "manufacturer": """
        fabricant marque
        fabricante marca
        produttore costruttore
        производитель изготовитель бренд
        品牌 制造商 厂家 生产厂家""",
    "designation": """
        roulement désignationduroulement référence réf
        designación denominación rodamiento referencia código modelo
        designazione denominazione appellativo sigla cuscinetto codice modello
        обозначение условноеобозначение обозначениеподшипника номерподшипника подшипник
        маркировка наименование артикул
        型号 轴承型号 轴承代号 代号 轴承""",
    "family": """
        typederoulement famille
        tipoderodamiento familia tipo
        tipodicuscinetto tipocuscinetto famiglia tipologia
        типподшипника тип вид
        轴承类型 类型 类别""",
    "series": "серия 系列",
    "seal": "étanchéité obturación sellado tenuta уплотнение 密封 密封形式",
    "bore_mm": """
        alésage diamètredalésage diamètreintérieur dint
        diámetrointerior diámetrointerno agujero diámetrodelagujero
        foro diametroforo diametrodelforo alesaggio
        внутреннийдиаметр диаметрвнутренний диаметротверстия
        内径 轴承内径""",
    "outside_mm": """
        diamètreextérieur dext
        diámetroexterior diámetroexterno
        diametroesterno
        наружныйдиаметр внешнийдиаметр диаметрнаружный
        外径 轴承外径""",
    "width_mm": """
        largeurtotale largeur épaisseur hauteur
        anchototal ancho anchura altura
        larghezzatotale larghezza spessore altezza
        монтажнаявысота ширина высота
        总宽度 宽度 厚度 高度""",
    "rating_n": """
        chargedynamiquedebase chargedebasedynamique chargedynamique capacitédynamique
        capacitédechargedynamique cdynamique dynamique
        capacidaddecargadinámica capacidaddecargabásicadinámica capacidaddinámica cargadinámica
        dinámica
        coefficientedicaricodinamico capacitàdicaricodinamico caricodinamico dinamico
        динамическаягрузоподъёмность грузоподъёмностьдинамическая динамическаянагрузка
        динамическая
        基本额定动载荷 额定动载荷 基本额定动负荷 额定动负荷 动载荷 动负荷""",
    "static_rating_n": """
        chargestatiquedebase chargedebasestatique chargestatique capacitéstatique
        capacitédechargestatique cstatique statique
        capacidaddecargaestática capacidaddecargabásicaestática capacidadestática cargaestática
        estática
        coefficientedicaricostatico capacitàdicaricostatico caricostatico statico
        статическаягрузоподъёмность грузоподъёмностьстатическая статическаянагрузка статическая
        基本额定静载荷 额定静载荷 基本额定静负荷 额定静负荷 静载荷 静负荷""",
    "fatigue_limit_n": """
        limitedefatigue chargelimitedefatigue
        cargalímitedefatiga límitedefatiga
        caricolimitedifatica limitedifatica
        пределусталостнойпрочности граничнаянагрузкапоусталости предельнаяусталостнаянагрузка
        疲劳载荷极限 疲劳极限载荷 疲劳负荷极限""",
    "reference_rpm": """
        vitessederéférence
        velocidaddereferencia
        velocitàdiriferimento
        номинальнаячастотавращения
        参考转速""",
    "limiting_rpm": """
        vitesselimite vitessemaximale vitessemax
        velocidadlímite velocidadmáxima
        velocitàlimite velocitàmassima
        предельнаячастотавращения предельнаяскорость максимальнаячастотавращения
        极限转速""",
    "grease_rpm": """
        vitesselimitegraisse vitessegraisse graisse
        velocidadlímitegrasa velocidadgrasa grasa
        velocitàlimitegrasso velocitàgrasso grasso
        предельнаячастотавращенияпластичнаясмазка пластичнаясмазка
        极限转速脂 极限转速脂润滑 脂润滑极限转速 脂润滑转速 脂润滑 脂""",
    "oil_rpm": """
        vitesselimitehuile vitessehuile huile
        velocidadlímiteaceite velocidadaceite aceite
        velocitàlimiteolio velocitàolio olio
        предельнаячастотавращенияжидкаясмазка предельнаячастотавращениямасло жидкаясмазка масло
        极限转速油 极限转速油润滑 油润滑极限转速 油润滑转速 油润滑 油""",
    "mass_kg": "poids masa peso massa масса вес 重量 质量",
    "contact_angle_deg": "angledecontact ángulodecontacto angolodicontatto уголконтакта 接触角",
    "price": """
        prix prixunitaire prixnet prixht
        precio preciounitario precioneto
        prezzo prezzounitario prezzonetto
        цена стоимость
        价格 单价""",
}


def translated(name: str, dimension: Dimension | None, spellings: str, label: str) -> Field:
    """Return a field that goes by its headings in these languages too."""
    return Field(name, dimension, f"{spellings} {_SPELLINGS.get(name, '')}", label)
