#include "panel/fred_groups.h"

#include "panel/series.h"

#include <stdio.h>
#include <string.h>

/* Each member is followed by a comma. */
static const struct {
    const char *name, *members;
} GROUPS[FRED_GROUPS] = {
    {"Output and income",
     "RPI,W875RX1,INDPRO,IPFPNSS,IPFINAL,IPCONGD,IPDCONGD,IPNCONGD,IPBUSEQ,IPMAT,IPDMAT,IPNMAT,"
     "IPMANSICS,IPB51222S,IPFUELS,NAPMPI,CUMFNS,"},
    {"Labor market",
     "HWI,HWIURATIO,CLF16OV,CE16OV,UNRATE,UEMPMEAN,UEMPLT5,UEMP5TO14,UEMP15OV,UEMP15T26,UEMP27OV,"
     "CLAIMSx,PAYEMS,USGOOD,CES1021000001,USCONS,MANEMP,DMANEMP,NDMANEMP,SRVPRD,USTPU,USWTRADE,"
     "USTRADE,USFIRE,USGOVT,CES0600000007,AWOTMAN,AWHMAN,NAPMEI,CES0600000008,CES2000000008,"
     "CES3000000008,"},
    {"Housing", "HOUST,HOUSTNE,HOUSTMW,HOUSTS,HOUSTW,PERMIT,PERMITNE,PERMITMW,PERMITS,PERMITW,"},
    {"Consumption, orders and inventories",
     "DPCERA3M086SBEA,CMRMTSPLx,RETAILx,NAPM,NAPMNOI,NAPMSDI,NAPMII,ACOGNO,AMDMNOx,ANDENOx,"
     "AMDMUOx,BUSINVx,ISRATIOx,UMCSENTx,"},
    {"Money and credit", "M1SL,M2SL,M2REAL,AMBSL,BOGMBASE,TOTRESNS,NONBORRES,BUSLOANS,REALLN,"
                         "NONREVSL,CONSPI,MZMSL,DTCOLNVHFNM,DTCTHFNM,INVEST,"},
    {"Interest and exchange rates",
     "FEDFUNDS,CP3M,CP3Mx,TB3MS,TB6MS,GS1,GS5,GS10,AAA,BAA,COMPAPFF,COMPAPFFx,TB3SMFFM,TB6SMFFM,"
     "T1YFFM,T5YFFM,T10YFFM,AAAFFM,BAAFFM,TWEXMMTH,TWEXAFEGSMTHx,EXSZUS,EXSZUSx,EXJPUS,EXJPUSx,"
     "EXUSUK,EXUSUKx,EXCAUS,EXCAUSx,"},
    {"Prices", "PPIFGS,PPIFCG,PPIITM,PPICRM,WPSFD49207,WPSFD49502,WPSID61,WPSID62,OILPRICE,"
               "OILPRICEx,PPICMM,NAPMPRI,CPIAUCSL,CPIAPPSL,CPITRNSL,CPIMEDSL,CUSR0000SAC,"
               "CUUR0000SAD,CUSR0000SAD,CUSR0000SAS,CPIULFSL,CUUR0000SA0L2,CUSR0000SA0L2,"
               "CUSR0000SA0L5,PCEPI,DDURRG3M086SBEA,DNDGRG3M086SBEA,DSERRG3M086SBEA,"},
    {"Stock market", "S&P 500,S&P: indust,S&P div yield,S&P PE ratio,VXOCLSx,VIXCLSx,"},
    {"Other", ""},
};

const char *fred_group_name(int group)
{
    return GROUPS[group].name;
}

static bool lists(const char *members, const char *series)
{
    for (const char *end; (end = strchr(members, ',')); members = end + 1) {
        char member[32];
        (void)snprintf(member, sizeof member, "%.*s", (int)(end - members), members);
        if (series_names_match(member, series))
            return true;
    }
    return false;
}

int fred_group_of(const char *series)
{
    int group = 0;
    while (group < FRED_GROUPS - 1 && !lists(GROUPS[group].members, series))
        group++;
    return group;
}
